/* A given force per volume. */
#include "physics/term.h"

static bool applies(const Evaluation *evaluation) {
    return !pair_vanishes(evaluation->model->problem->body_force);
}

IN_KERNEL void body_force(CellBatch *cells, Pointwise p) {
    Expr *const *force = cells->evaluation->model->problem->body_force;
    const unsigned flowing = cell_batch_lanes(cells) & ~lanes_positive(cells->still);
    for (int i = 0; i < 2; i++) {
        const Duals value = expression_at(cells, p, force[i], flowing, (Duals){{0}, {0}});
        if (!p.differentiates)
            cell_batch_check(cells, p.point,
                             &(LaneValues){force[i], NULL, flowing, &value.value, NULL}, false);
        add_value_flux(p, OFFSET_U + i, duals_times(-1, value));
    }
}

CELL_KERNEL(kernel, body_force)

static bool is_thread_safe(const Problem *problem) {
    return expr_is_thread_safe(problem->body_force[0]) &&
           expr_is_thread_safe(problem->body_force[1]);
}

const Term body_force_term = {.applies = applies, .cell = kernel, .is_thread_safe = is_thread_safe};
