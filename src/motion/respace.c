#include "motion/respace.h"

#include "fem/sample.h"

/* How far to turn the nodes of a loop, so that on average they have not moved along it. */
static double loop_shift(const Chain *chain, const Vec2 *made, const Vec2 *x, const Vec2 *along) {
    const int last = chain->node_count - 1;
    const double stretch = along[last].y / along[last].x;
    double sum = 0;
    for (int i = 0; i < last; i++) {
        const int a = chain->nodes[i], b = chain->nodes[i + 1];
        const Vec2 moved = vec_add(vec_sub(x[a], made[a]), vec_sub(x[b], made[b]));
        const double lag = stretch * (along[i].x + along[i + 1].x) - (along[i].y + along[i + 1].y);
        sum += (vec_dot(moved, vec_sub(x[b], x[a])) + lag * (along[i + 1].y - along[i].y)) / 2;
    }
    return -sum / along[last].y;
}

void respace_chain(const Chain *chain, const Vec2 *made, Vec2 *x, Vec2 *work) {
    const int last = chain->node_count - 1, *node = chain->nodes;
    Vec2 *along = work; /* distances from the first node: x as made, and y now */
    Vec2 *placed = work + chain->node_count;
    along[0] = (Vec2){0, 0};
    for (int i = 0; i < last; i++)
        along[i + 1] = vec_add(along[i], (Vec2){vec_distance(made[node[i]], made[node[i + 1]]),
                                                vec_distance(x[node[i]], x[node[i + 1]])});
    const double length = along[last].y, stretch = length / along[last].x;
    const double shift = chain->closed ? loop_shift(chain, made, x, along) : 0;
    for (int i = !chain->closed, j = 0; i < last; i++) {
        double goal = stretch * along[i].x + shift;
        goal -= length * floor(goal / length);
        if (goal < along[j].y)
            j = 0;
        while (j < last - 1 && along[j + 1].y < goal)
            j++;
        const double share = (goal - along[j].y) / (along[j + 1].y - along[j].y);
        placed[i] = sample_edge(&node[j - j % 2], x, (j % 2 + share) / 2).x;
    }
    for (int i = !chain->closed; i < last; i++)
        x[node[i]] = placed[i];
}

void respace_wall(const Mesh *mesh, const Surfaces *surfaces, int piece, Vec2 *x) {
    const Curve *curve = &mesh->layout.pieces[piece].curve;
    const Edge *first = &mesh->edges[mesh->first_edge[piece]];
    const Edge *last = &mesh->edges[mesh->first_edge[piece + 1] - 1];
    const int ends[2] = {first->node[0], last->node[2]};
    const double made[2] = {first->s[0], last->s[2]};
    double slid[2];
    for (int k = 0; k < 2; k++)
        slid[k] = surfaces->role[ends[k]] == NODE_MOVES
                      ? curve_project(curve, x[ends[k]], made[k]) - made[k]
                      : 0;
    for (const Edge *edge = first; edge <= last; edge++)
        for (int k = edge != first; k < 3; k++) {
            const double share = (edge->s[k] - made[0]) / (made[1] - made[0]);
            if (edge->cell[RIGHT] == NONE || surfaces->role[edge->node[k]] != NODE_MOVES)
                x[edge->node[k]] =
                    curve_point(curve, edge->s[k] + slid[0] + share * (slid[1] - slid[0]));
        }
}
