/* Evaporation, by which the fluid on a surface's left crosses it at the speed E:
 *
 *     (u - St dx/dt).n = E.
 *
 * Between two fluids that flow, the velocity jumps by J = (E_right - E) n. Speeding the mass up by
 * that much takes the stress rho E J, which is the vapour's recoil. */
#include "physics/evaporation.h"
#include "physics/term.h"

static bool acts_on(const Model *model, int edge) {
    return model_condition(model, edge)->evaporation;
}

static void add_jump(const Model *model, const Edge *edge, const BoundaryPoint *at, Dual crossing,
                     BoundaryFlux *flux) {
    const int offset = model->space.field[model->problem->jump_field].offset;
    const Dual2 jump = {at->field[offset].value, at->field[offset + 1].value};
    const Dual area = at->radius * at->length;
    const double expansion =
        evaporation_factor(model, edge, RIGHT) / evaporation_factor(model, edge, LEFT) - 1;
    flux->field[offset].value += area * jump.x - expansion * crossing * at->normal.x;
    flux->field[offset + 1].value += area * jump.y - expansion * crossing * at->normal.y;
    flux->force =
        dual2_step(flux->force, model_density(model, edge->cell[LEFT]) * crossing * area, jump);
}

static void add_evaporation(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                            BoundaryFlux *flux) {
    const Dual crossing = evaporation_crossing(evaluation, edge, at, LEFT);
    flux->kinematic -= crossing * at->radius * at->length;
    flux->drift = dual2_step(flux->drift, -crossing * dual_inverse(at->length),
                             (Dual2){at->tangent.y, -at->tangent.x});
    if (edge_has_velocity_jump(evaluation->model, edge))
        add_jump(evaluation->model, edge, at, crossing, flux);
}

const Term evaporation_term = {.acts_on = acts_on, .boundary = add_evaporation};
