/* A wall bears the pressure along its normal, however that turns as a contact line slides along a
 * curve. The constraints keep their directions within a Jacobian, so the change of the wall's
 * reaction is added to it, but not to the residual. */
#include "fem/sample.h"
#include "physics/term.h"

static bool applies(const Evaluation *evaluation) {
    return evaluation->instant->turning;
}

static bool acts_on(const Model *model, int edge) {
    const Fixes fixes = model_condition(model, edge)->fixes;
    return fixes != FIXES_NOTHING && fixes != FIXES_TANGENT && model_edge_turns(model, edge);
}

static void add_turning_reaction(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                                 BoundaryFlux *flux) {
    const Space *space = &evaluation->model->space;
    const Vec2 middle = cell_side_local(space->element.shape, edge->side[LEFT], 0.5);
    const double pressure = sample_local(space, evaluation->state, edge->cell[LEFT], middle).p;
    flux->force = dual2_step(flux->force, dual(0, pressure), dual2(dual2_change(at->normal)));
}

const Term turning_reaction_term = {
    .applies = applies, .acts_on = acts_on, .boundary = add_turning_reaction};
