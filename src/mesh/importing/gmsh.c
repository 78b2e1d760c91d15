#include "mesh/importing/gmsh.h"

#include "mesh/connect.h"
#include "mesh/importing/gmsh_cells.h"
#include "mesh/importing/gmsh_split.h"
#include "mesh/quality.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_FILE_BYTES = 2000000000 };

static Status check_folds(const Mesh *mesh, Error *error) {
    const int folded = mesh_find_folded(mesh, mesh->x);
    if (folded == NONE)
        return STATUS_OK;
    const Vec2 at = mesh_point(mesh, mesh->x, folded, cell_centre_local(mesh->shape));
    return FAIL(error, STATUS_BAD_INPUT,
                "the element at (%g, %g) is flat or folded; make the mesh finer there, or set "
                "`Mesh.HighOrderOptimize = 2;`",
                at.x, at.y);
}

static void scale_nodes(GmshFile *file, double factor) {
    for (GmshNode *node = file->nodes; node < file->nodes + file->node_count; node++) {
        node->x = vec_scale(factor, node->x);
        node->z *= factor;
    }
}

static Status build(Arena *scratch, const Domain *domain, GmshFile *file, Mesh *mesh,
                    Error *error) {
    MeshLabels labels;
    if (domain->gmsh_scale > 0)
        scale_nodes(file, domain->gmsh_scale);
    TRY(gmsh_split_mixed(scratch, file, error));
    TRY(gmsh_make_cells(scratch, file, domain, mesh, &labels, error));
    labels.still = domain->still;
    TRY(check_folds(mesh, error));
    TRY(mesh_connect(mesh, NULL, error)); /* for the neighbours, as there are no edges yet */
    TRY(mesh_trace_borders(scratch, mesh, &labels, error));
    TRY(mesh_connect(mesh, NULL, error));
    TRY(mesh_validate(mesh, error));
    return mesh_find_holes(scratch, mesh, error);
}

Status gmsh_decode(const Domain *domain, const char *bytes, size_t size, Mesh *mesh, Error *error) {
    Arena scratch = {0};
    GmshFile file;
    Status status = gmsh_parse(&scratch, bytes, size, &file, error);
    if (status == STATUS_OK)
        status = build(&scratch, domain, &file, mesh, error);
    arena_release(&scratch);
    return status;
}

static Status fail_to_read(Error *error) {
    char reason[256] = "";
    (void)strerror_r(errno, reason, sizeof reason);
    return FAIL(error, STATUS_BAD_INPUT, "cannot read the file: %s", reason);
}

static Status load(Arena *arena, const Domain *domain, Mesh *mesh, Error *error) {
    struct stat facts;
    if (stat(domain->gmsh_path, &facts) != 0)
        return fail_to_read(error);
    if (!S_ISREG(facts.st_mode) || facts.st_size > MAX_FILE_BYTES)
        return FAIL(error, STATUS_BAD_INPUT, "a mesh must be a plain file of at most 2 GB");
    char *bytes = NEW(arena, char, facts.st_size + 1);
    if (!bytes)
        return FAIL_MEMORY(error);
    FILE *file = fopen(domain->gmsh_path, "rb");
    if (!file)
        return errno == ENOMEM ? FAIL_MEMORY(error) : fail_to_read(error);
    const size_t size = fread(bytes, 1, (size_t)facts.st_size, file);
    const Status status = ferror(file) ? fail_to_read(error) : STATUS_OK;
    (void)fclose(file);
    return status == STATUS_OK ? gmsh_decode(domain, bytes, size, mesh, error) : status;
}

Status gmsh_read(const Domain *domain, Mesh *mesh, Error *error) {
    Arena scratch = {0};
    const Status status = load(&scratch, domain, mesh, error);
    arena_release(&scratch);
    if (status != STATUS_BAD_INPUT)
        return status;
    const Error cause = *error;
    return FAIL_AT(error, &domain->source, "%s: %s", domain->gmsh_path, cause.message);
}
