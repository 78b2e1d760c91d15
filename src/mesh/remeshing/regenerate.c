#include "mesh/generating/generate.h"
#include "mesh/periodic/seams.h"
#include "mesh/remeshing/remesh.h"
#include "mesh/remeshing/retrace.h"

/* The point of the old free surfaces that is nearest to a new one. */
static EdgePoint nearest_origin(const Mesh *old, const Vec2 *x, const MeshRules *rules, Vec2 at) {
    EdgePoint origin = {NONE, 0};
    double least = INFINITY;
    for (int e = 0; e < old->edge_count; e++) {
        const Parabola arc = parabola_of_edge(&old->edges[e], x);
        const Vec2 offset = vec_sub(at, arc.middle), chord = parabola_chord(&arc);
        if (vec_dot(offset, offset) > 2 * (least * least + vec_dot(chord, chord)) ||
            !piece_has_free_rule(&old->layout, rules, old->edges[e].piece))
            continue;
        const double z = parabola_nearest(&arc, at);
        const double distance = vec_distance(at, parabola_point(&arc, z));
        if (distance < least) {
            least = distance;
            origin = (EdgePoint){e, z};
        }
    }
    return origin;
}

/* What a seam leaves of an edge that it cuts has a parameter of its own. */
static bool is_origin(const Mesh *old, const Vec2 *x, EdgePoint origin, Vec2 at) {
    const Parabola arc = parabola_of_edge(&old->edges[origin.edge], x);
    return vec_distance(at, parabola_point(&arc, origin.z)) <
           SEAM_TOLERANCE * parabola_length(&arc);
}

/* Note where the nodes of free surfaces came from, and put them there without rounding. */
static Status find_origins(const Mesh *old, const Retraced *retraced, const MeshRules *rules,
                           Remeshed *result, Error *error) {
    Mesh *mesh = result->mesh;
    result->origin = NEW(&mesh->arena, EdgePoint, mesh->node_count);
    if (!result->origin)
        return FAIL_MEMORY(error);
    for (int node = 0; node < mesh->node_count; node++)
        result->origin[node].edge = NONE;
    const Window window =
        layout_is_recut(&mesh->layout) ? seams_find(&old->layout, rules).window : (Window){0};
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++) {
        if (!piece_has_free_rule(&mesh->layout, rules, edge->piece))
            continue;
        for (int k = 0; k < 3; k++) {
            const int span = (int)fmin(edge->s[k], edge_piece(mesh, edge)->curve.span_count - 1);
            const int *sources = retraced->sources[edge->piece];
            const Vec2 at = window_wrap(&window, mesh->x[edge->node[k]]);
            EdgePoint origin = {sources ? sources[span] : NONE, edge->s[k] - span};
            if (!sources || (window.count > 0 && !is_origin(old, retraced->x, origin, at)))
                origin = nearest_origin(old, retraced->x, rules, at);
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
