/* The flux of each edge's boundary condition. See physics/conditions. */
#include "physics/term.h"

static bool acts_on(const Model *model, int edge) {
    return condition_has_flux(model_condition(model, edge));
}

static void add_flux(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                     BoundaryFlux *flux) {
    const Model *model = evaluation->model;
    const Condition *condition = piece_condition(model->problem, edge_piece(model->mesh, edge));
    if (condition_has_flux(condition))
        condition->type->flux(evaluation, condition, edge, at, flux);
}

const Term condition_term = {.acts_on = acts_on, .boundary = add_flux};
