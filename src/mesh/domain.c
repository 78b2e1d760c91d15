#include "mesh/domain.h"

#include "geometry/box.h"
#include "mesh/connect.h"
#include "mesh/generating/spines.h"
#include "mesh/generating/triangulate.h"
#include "mesh/importing/gmsh.h"
#include "mesh/quality.h"
#include "mesh/remeshing/remesh.h"

static Status imported_layout(Arena *arena, const Domain *domain, Layout *layout, Error *error) {
    Mesh mesh = {0};
    const Status status = gmsh_read(domain, &mesh, error);
    if (status == STATUS_OK)
        *layout = layout_copy(arena, &mesh.layout);
    arena_release(&mesh.arena);
    return arena->failed ? FAIL_MEMORY(error) : status;
}

Status domain_layout(Arena *arena, const Domain *domain, Layout *layout, Error *error) {
    if (domain->kind == DOMAIN_SHAPES)
        return shapes_layout(arena, domain->shapes, domain->shape_count, domain->horizon, layout,
                             error);
    if (domain->kind == DOMAIN_SPINES)
        return spines_layout(arena, domain, layout, error);
    return imported_layout(arena, domain, layout, error);
}

static Status triangulate_shapes(const Domain *domain, const MeshRules *rules, Mesh **mesh,
                                 Error *error) {
    Arena scratch = {0};
    Layout layout;
    Status status = domain_layout(&scratch, domain, &layout, error);
    if (status == STATUS_OK)
        status = mesh_triangulate(&layout, rules, mesh, error);
    arena_release(&scratch);
    return status;
}

/* Replace an imported mesh by one whose edges are those of the file over the resolution. */
static Status rescale_imported(const Domain *domain, const MeshRules *rules, Mesh **mesh,
                               Error *error) {
    Mesh *given = *mesh;
    if (given->shape != CELL_TRIANGLE)
        return FAIL_AT(error, &domain->source,
                       "imported quadrilaterals are used as they are, so mesh.resolution must be "
                       "1; refine them in Gmsh, or import triangles");
    double *wanted = NEW(&given->arena, double, given->cell_count);
    if (!wanted)
        return FAIL_MEMORY(error);
    for (int cell = 0; cell < given->cell_count; cell++)
        wanted[cell] = cell_longest_edge(given, given->x, cell) / rules->resolution;
    Remeshed remeshed;
    const Status status = mesh_regenerate(given, given->x, rules, wanted, &remeshed, error);
    if (status != STATUS_OK)
        return status == STATUS_RETRY ? STATUS_FAILED : status;
    *mesh = remeshed.mesh;
    mesh_destroy(given);
    return STATUS_OK;
}

/* What it leaves in `mesh` is the caller's, even if it fails. */
static Status make_mesh(const Domain *domain, const MeshRules *rules, Mesh **mesh, Error *error) {
    if (domain->kind == DOMAIN_SHAPES)
        return triangulate_shapes(domain, rules, mesh, error);
    *mesh = mesh_create();
    if (!*mesh)
        return FAIL_MEMORY(error);
    const bool is_imported = domain->kind == DOMAIN_GMSH;
    TRY(is_imported ? gmsh_read(domain, *mesh, error)
                    : spines_mesh(domain, rules->resolution, *mesh, error));
    TRY(mesh_connect(*mesh, rules, error));
    return is_imported && rules->resolution != 1 ? rescale_imported(domain, rules, mesh, error)
                                                 : STATUS_OK;
}

static Status check_radii(const Domain *domain, const Mesh *mesh, Axis axis, Error *error) {
    Box box = box_empty();
    for (int node = 0; node < mesh->node_count; node++)
        box = box_add(box, mesh->x[node]);
    const Vec2 least = axis_radial_first(axis, box.low);
    const double rounding = box_tolerance(box, 1e-9);
    if (least.x >= -rounding)
        return STATUS_OK;
    const char radius = axis == AXIS_X ? 'y' : 'x';
    return FAIL_AT(error, &domain->source,
                   "%c is the radius in axisymmetric coordinates, but the domain reaches %c = %g; "
                   "describe only the half with %c >= 0%s",
                   radius, radius, least.x, radius,
                   least.y < -rounding ? ""
                   : axis == AXIS_X    ? ", or write 'axis: y'"
                                       : ", or write 'axis: x'");
}

Status domain_mesh(const Domain *domain, const MeshRules *rules, Mesh **mesh, Error *error) {
    Mesh *made = NULL;
    Status status = make_mesh(domain, rules, &made, error);
    if (status == STATUS_OK && rules->axisymmetric)
        status = check_radii(domain, made, rules->axisymmetric, error);
    *mesh = status == STATUS_OK ? made : NULL;
    if (status != STATUS_OK)
        mesh_destroy(made);
    return status;
}
