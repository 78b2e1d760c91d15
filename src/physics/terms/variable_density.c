/* A density that depends on the fields. The other terms have its typical value rho0, and so does
 * the static head. This adds the rest, and leaves the flow free of divergence:
 *
 *     (rho - rho0) (St du/dt + (u - w).grad u - g). */
#include "physics/terms/flow.h"

static bool applies(const Evaluation *evaluation) {
    return problem_has_variable_density(evaluation->model->problem);
}

IN_KERNEL void variable_density(CellBatch *cells, Pointwise p) {
    const Evaluation *evaluation = cells->evaluation;
    const Vec2 gravity = vec_add(evaluation->gravity, evaluation->static_gravity);
    const Expr *laws[LANES] = {0};
    for (int g = 0; g < cells->group_count; g++)
        laws[g] = evaluation->model->problem->fluids[cells->groups[g].fluid].density;
    Duals excess = law_at(cells, p, laws, (Duals){{0}, {0}}, "density");
    excess.value -= cells->density;
    for (int i = 0; i < 2; i++) {
        Duals load =
            duals_times(inertia_factor(&evaluation->instant->homotopy), acceleration_at(p, i));
        load.value -= i ? gravity.y : gravity.x;
        add_value_flux(p, OFFSET_U + i, duals_mul(excess, load));
    }
}

CELL_KERNEL(kernel, variable_density)

const Term variable_density_term = {.applies = applies, .cell = kernel};
