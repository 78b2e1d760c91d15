#include "motion/predictor_smoothing.h"

enum { PASSES = 4 };
static const double short_edge = 0.005; /* of the domain's width */

static void smooth_chain(const Chain *chain, double shortest, const Vec2 *from, Vec2 *x) {
    const int *node = chain->nodes, last = chain->node_count - 1;
    const Vec2 first_move = vec_sub(x[node[0]], from[node[0]]);
    int before = node[chain->closed ? last - 1 : 0];
    Vec2 move_before = vec_sub(x[before], from[before]);
    for (int i = !chain->closed; i < last; i++) {
        const int here = node[i], after = node[i + 1];
        const Vec2 move = vec_sub(x[here], from[here]);
        const Vec2 move_after = after == node[0] ? first_move : vec_sub(x[after], from[after]);
        const double back = vec_distance(from[before], from[here]);
        const double on = vec_distance(from[here], from[after]);
        const Vec2 between =
            vec_step(move_before, back / (back + on), vec_sub(move_after, move_before));
        if (back + on < shortest)
            x[here] = vec_step(x[here], 0.5 * fmin(1, 2 - 2 * (back + on) / shortest),
                               vec_sub(between, move));
        before = here;
        move_before = move;
    }
}

void smooth_predictor(const Model *model, const Vec2 *from, Vec2 *x) {
    for (int c = 0; c < model->surfaces.chain_count; c++)
        for (int pass = 0; pass < PASSES; pass++)
            smooth_chain(&model->surfaces.chains[c], short_edge * model->length, from, x);
}
