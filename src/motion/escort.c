/* Newton's method is good for displacements of a share of a cell, as seen from the nodes. If the
 * end alone moved in the Jacobian, the finest cell would limit how far it goes in an iteration. */
#include "motion/escort.h"

static const double reach_share = 0.45; /* of the way to anything else, so that no two overlap */
static const double small_edge = 0.1;   /* of the reach; with longer ones the end needs no escort */

static bool has_corner_at(const Mesh *mesh, const Piece *piece, int node) {
    return mesh->corner_node[piece->corner[0]] == node ||
           mesh->corner_node[piece->corner[1]] == node;
}

static double distance_to_piece(const Mesh *mesh, int p, Vec2 from) {
    double least = INFINITY;
    for (int e = mesh->first_edge[p]; e < mesh->first_edge[p + 1]; e++)
        for (int k = 0; k < 3; k++)
            least = fmin(least, vec_distance(from, mesh->x[mesh->edges[e].node[k]]));
    return least;
}

/* The distance to the nearest corner or piece that does not meet the end; 0 if its walls hold their
 * nodes, or are not one straight line. */
static double clear_distance(const Model *model, const End *end, const bool *slides) {
    const Mesh *mesh = model->mesh;
    const Layout *layout = &mesh->layout;
    const Vec2 at = mesh->x[end->node];
    const Vec2 along = vec_unit(vec_sub(mesh->x[mesh->edges[end->wall].node[1]], at));
    double least = INFINITY;
    for (int p = 0; p < layout->piece_count; p++) {
        const Piece *piece = &layout->pieces[p];
        if (piece_is_dry(layout, piece))
            continue;
        if (!has_corner_at(mesh, piece, end->node)) {
            least = fmin(least, distance_to_piece(mesh, p, at));
            continue;
        }
        const Vec2 chord =
            vec_sub(layout->corners[piece->corner[1]], layout->corners[piece->corner[0]]);
        least = fmin(least, vec_length(chord));
        if (!piece_is_free(model->problem, layout, piece) &&
            !(slides[p] && piece->curve.straight && fabs(vec_cross(along, vec_unit(chord))) < 1e-9))
            return 0;
    }
    return least;
}

Escort escort_make(Arena *arena, const Model *model, const End *end, const bool *slides) {
    const Mesh *mesh = model->mesh;
    const Vec2 at = mesh->x[end->node];
    Escort escort = {0};
    if (end->kind != END_SLIDING)
        return escort;
    const double reach = reach_share * clear_distance(model, end, slides);
    if (vec_distance(at, mesh->x[mesh->edges[end->edge].node[end->side ? 0 : 2]]) >
        small_edge * reach)
        return escort;
    int count = 0;
    for (int node = 0; node < mesh->node_count; node++)
        count += vec_distance(at, mesh->x[node]) < reach;
    escort.node = NEW(arena, int, count);
    escort.share = NEW(arena, double, count);
    for (int node = 0; node < mesh->node_count && !arena->failed; node++) {
        const double way = vec_distance(at, mesh->x[node]) / reach;
        if (way >= 1 || node == end->node)
            continue;
        escort.node[escort.count] = node;
        escort.share[escort.count++] = (1 - way * way) * (1 - way * way);
    }
    return escort;
}
