#include "mesh/generating/generate.h"
#include "mesh/remeshing/remesh.h"
#include "mesh/remeshing/retrace.h"

/* Note where the nodes of free surfaces came from, and put them there without rounding. */
static Status find_origins(const Mesh *old, const Retraced *retraced, const MeshRules *rules,
                           Remeshed *result, Error *error) {
    Mesh *mesh = result->mesh;
    result->origin = NEW(&mesh->arena, EdgePoint, mesh->node_count);
    if (!result->origin)
        return FAIL_MEMORY(error);
    for (int node = 0; node < mesh->node_count; node++)
        result->origin[node].edge = NONE;
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++) {
        if (!piece_has_free_rule(&mesh->layout, rules, edge->piece))
            continue;
        for (int k = 0; k < 3; k++) {
            const int span = (int)fmin(edge->s[k], edge_piece(mesh, edge)->curve.span_count - 1);
            const EdgePoint origin = {retraced->sources[edge->piece][span], edge->s[k] - span};
            const Parabola arc = parabola_of_edge(&old->edges[origin.edge], retraced->x);
            result->origin[edge->node[k]] = origin;
            const Vec2 exact = parabola_point(&arc, origin.z);
            Vec2 *x = &mesh->x[edge->node[k]];
            if (vec_distance(*x, exact) <
                1e-14 * (vec_length(exact) + parabola_length(&arc))) /* else at a cusp */
                *x = exact;
        }
    }
    return STATUS_OK;
}

static Status regenerate(Arena *scratch, Precedent *precedent, const MeshRules *rules,
                         const OutlineEdit *edit, Remeshed *result, Error *error) {
    const Mesh *old = precedent->mesh;
    for (int node = 0; node < old->node_count; node++)
        if (!isfinite(precedent->x[node].x + precedent->x[node].y))
            return FAIL(error, STATUS_RETRY, "a node of the mesh has no finite position");
    Retraced retraced;
    TRY(mesh_retrace(scratch, old, precedent->x, rules, &retraced, error));
    if (edit)
        TRY(edit->apply(edit->data, scratch, old, &retraced, error));
    precedent->traced = retraced.traced;
    TRY(mesh_generate(&retraced.layout, rules, precedent, &result->mesh, error));
    return find_origins(old, &retraced, rules, result, error);
}

Status mesh_regenerate(const Mesh *old, const Vec2 *x, const MeshRules *rules, const double *wanted,
                       Remeshed *result, Error *error) {
    return mesh_regenerate_edited(old, x, rules, wanted, NULL, result, error);
}

Status mesh_regenerate_edited(const Mesh *old, const Vec2 *x, const MeshRules *rules,
                              const double *wanted, const OutlineEdit *edit, Remeshed *result,
                              Error *error) {
    *result = (Remeshed){0};
    Arena scratch = {0};
    const Status status =
        regenerate(&scratch, &(Precedent){old, x, wanted, NULL}, rules, edit, result, error);
    arena_release(&scratch);
    if (status != STATUS_OK) {
        mesh_destroy(result->mesh);
        *result = (Remeshed){0};
    }
    return status;
}
