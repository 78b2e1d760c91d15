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

static Vec2 chord_of(const Layout *layout, const Piece *piece) {
    return vec_sub(layout->corners[piece->corner[1]], layout->corners[piece->corner[0]]);
}

/* The distance to the nearest corner or piece that does not meet a corner's node. */
static double clear_distance(const Mesh *mesh, int node) {
    const Layout *layout = &mesh->layout;
    double least = INFINITY;
    for (int p = 0; p < layout->piece_count; p++) {
        const Piece *piece = &layout->pieces[p];
        if (!piece_is_dry(layout, piece))
            least = fmin(least, has_corner_at(mesh, piece, node)
                                    ? vec_length(chord_of(layout, piece))
                                    : distance_to_piece(mesh, p, mesh->x[node]));
    }
    return least;
}

/* Whether the walls at an end are one straight line, along which their nodes may slide. */
static bool has_straight_way(const Model *model, const End *end, const bool *slides) {
    const Mesh *mesh = model->mesh;
    const Layout *layout = &mesh->layout;
    const Vec2 along =
        vec_unit(vec_sub(mesh->x[mesh->edges[end->wall].node[1]], mesh->x[end->node]));
    for (int p = 0; p < layout->piece_count; p++) {
        const Piece *piece = &layout->pieces[p];
        if (!piece_is_dry(layout, piece) && has_corner_at(mesh, piece, end->node) &&
            !piece_is_free(model->problem, layout, piece) &&
            !(slides[p] && piece->curve.straight &&
              fabs(vec_cross(along, vec_unit(chord_of(layout, piece)))) < 1e-9))
            return false;
    }
    return true;
}

/* Of the node at one end of an edge. */
static Escort gather(Arena *arena, const Mesh *mesh, int edge, int side) {
    const int *ends = mesh->edges[edge].node, leader = ends[side ? 2 : 0];
    const Vec2 at = mesh->x[leader];
    const double reach = reach_share * clear_distance(mesh, leader);
    Escort escort = {0};
    if (vec_distance(mesh->x[ends[0]], mesh->x[ends[2]]) > small_edge * reach)
        return escort;
    int count = 0;
    for (int node = 0; node < mesh->node_count; node++)
        count += vec_distance(at, mesh->x[node]) < reach;
    escort.node = NEW(arena, int, count);
    escort.share = NEW(arena, double, count);
    for (int node = 0; node < mesh->node_count && !arena->failed; node++) {
        const double way = vec_distance(at, mesh->x[node]) / reach;
        if (way >= 1 || node == leader)
            continue;
        escort.node[escort.count] = node;
        escort.share[escort.count++] = (1 - way * way) * (1 - way * way);
    }
    return escort;
}

Escort escort_make(Arena *arena, const Model *model, const End *end, const bool *slides) {
    return end->kind == END_SLIDING && has_straight_way(model, end, slides)
               ? gather(arena, model->mesh, end->edge, end->side)
               : (Escort){0};
}

Escort escort_of_junction(Arena *arena, const Model *model, const TripleJunction *junction) {
    return gather(arena, model->mesh, junction->edge[0], junction->side[0]);
}
