/* The conditions of the scalars in the fluids. Each adds its flux q to the scalar's residual. Where
 * a value is given instead, q is a Lagrange multiplier, whose equation is that the value holds at
 * each node. So a value may depend on other fields, and flux(c) is an unknown like any other, as
 * accurate as the residual is. */
#include "physics/edge_variables.h"
#include "physics/scalars.h"
#include "physics/term.h"

static bool acts_on(const Model *model, int edge) {
    bool any = false;
    for (const Scalar *scalar = model->problem->scalars; scalar < scalars_end(model->problem);
         scalar++) {
        const ScalarCondition condition =
            scalar_condition(scalar, model->mesh, &model->mesh->edges[edge]);
        any |= condition.value || condition.flux;
    }
    return any;
}

static void add_fluxes(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                       BoundaryFlux *flux) {
    (void)edge;
    const Problem *problem = evaluation->model->problem;
    for (int s = 0; s < problem->scalar_count; s++)
        flux->field[problem->scalars[s].offset].value +=
            at->radius * at->length * edge_variable(evaluation, at, field_variable(s, FIELD_FLUX));
}

/* Where two values meet, the node so takes their mean. */
static void add_values(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                       Dual *residual) {
    const Model *model = evaluation->model;
    for (const Scalar *scalar = model->problem->scalars; scalar < scalars_end(model->problem);
         scalar++) {
        const Expr *value = scalar_condition(scalar, model->mesh, edge).value;
        if (value)
            residual[scalar->flux_offset] +=
                at->field[scalar->offset].value - evaluate_dual(evaluation, value, at);
    }
}

const Term scalar_conditions_term = {
    .acts_on = acts_on, .boundary = add_fluxes, .node = add_values};
