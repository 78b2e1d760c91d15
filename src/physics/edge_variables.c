#include "physics/edge_variables.h"

#include "fem/dual_cell.h"
#include "physics/scalars.h"

#include <string.h>

/* For each side: the x of the cell's nodes, their y, and their values of each scalar. */
static int side_dof_count(const Model *model) {
    return (2 + model->problem->scalar_count) * (int)model->mesh->shape;
}

static int list_cell_dofs(const Model *model, const Edge *edge, int *dofs) {
    const int nodes = (int)model->mesh->shape;
    int count = 0;
    for (int side = LEFT; side <= RIGHT && edge->cell[side] != NONE; side++)
        for (int i = 0; i < side_dof_count(model); i++) {
            const int node = mesh_cell(model->mesh, edge->cell[side])[i % nodes], row = i / nodes;
            dofs[count++] =
                row < 2 ? space_dof(&model->space, FIELD_POSITION, node) + row
                        : space_dof(&model->space, model->problem->scalars[row - 2].field, node);
        }
    return count;
}

void edge_couple_cells(Arena *arena, const Model *model, BoundaryElement *element) {
    if (!model->problem->reads_gradients_on_edges)
        return;
    int *dofs = NEW(arena, int, element->global_count + 2 * side_dof_count(model));
    if (!dofs)
        return;
    memcpy(dofs, element->global_dofs, (size_t)element->global_count * sizeof *dofs);
    element->global_dofs = dofs;
    element->first_cell_dof = element->global_count;
    element->global_count +=
        list_cell_dofs(model, &model->mesh->edges[element->edge], dofs + element->global_count);
}

static Dual2 gradient_at(const Model *model, const Scalar *scalar, const Edge *edge,
                         const BoundaryPoint *at) {
    if (scalar->on_surfaces)
        return dual2_scale(at->field[scalar->offset].slope * dual_inverse(at->length * at->length),
                           at->tangent);
    const int side = scalar_in_cell(scalar, model->mesh, edge->cell[LEFT]) ? LEFT : RIGHT;
    const int nodes = (int)model->mesh->shape;
    const Dual *dofs = at->global + at->element->first_cell_dof + side * side_dof_count(model);
    const Basis basis =
        element_basis(&model->space.element, cell_side_local(model->mesh->shape, edge->side[side],
                                                             side == LEFT ? at->z : 1 - at->z));
    const DualMap map = dual_map(&basis, nodes, dofs);
    return dual_gradient(&map, &basis, nodes,
                         dofs + (2 + scalar - model->problem->scalars) * nodes);
}

/* No flux depends on itself, which the case has been checked for. */
static Dual flux_at(Evaluation *evaluation, const Scalar *scalar, const Edge *edge,
                    const BoundaryPoint *at) {
    const ScalarCondition condition = scalar_condition(scalar, evaluation->model->mesh, edge);
    return condition.value ? at->field[scalar->flux_offset].value
                           : evaluate_dual(evaluation, condition.flux, at);
}

Dual edge_variable(Evaluation *evaluation, const BoundaryPoint *at, int variable) {
    const Model *model = evaluation->model;
    const Scalar *scalar = &model->problem->scalars[variable_field(variable)];
    const Edge *edge = &model->mesh->edges[at->element->edge];
    if (!scalar_reaches(scalar, model->mesh, edge))
        return 0;
    switch (variable_role(variable)) {
    case FIELD_DX:
        return gradient_at(model, scalar, edge, at).x;
    case FIELD_DY:
        return gradient_at(model, scalar, edge, at).y;
    case FIELD_FLUX:
        return flux_at(evaluation, scalar, edge, at);
    default:
        return at->field[scalar->offset].value;
    }
}

bool edge_has_variables(const Model *model, const Edge *edge, const Expr *expr) {
    const int *variables = NULL;
    for (int k = expr_variables(expr, &variables) - 1; k >= 0; k--)
        if (variables[k] >= POINT_VARIABLES &&
            !scalar_reaches(&model->problem->scalars[variable_field(variables[k])], model->mesh,
                            edge))
            return false;
    return true;
}

typedef struct {
    Evaluation evaluation;
    const Expr *expr;
    double *added;
} Sampler;

static void sample(void *data, const BoundaryPoint *at) {
    Sampler *self = data;
    const int *variables = NULL;
    const int count = self->expr ? expr_variables(self->expr, &variables)
                                 : self->evaluation.model->problem->variable_count;
    for (int k = 0; k < count; k++) {
        const int variable = variables ? variables[k] : k;
        if (variable >= POINT_VARIABLES)
            self->added[variable - POINT_VARIABLES] =
                creal(edge_variable(&self->evaluation, at, variable));
    }
}

void edge_sample_variables(const Model *model, const double *state, const Edge *edge, double z,
                           const Expr *expr, double *added) {
    if (model->problem->scalar_count == 0)
        return;
    int dofs[2 * side_dof_count(model)];
    const BoundaryElement element = {.edge = model_edge_index(model, edge),
                                     .global_count = list_cell_dofs(model, edge, dofs),
                                     .global_dofs = dofs};
    const Instant instant = {.t = model->t};
    Error ignored; /* a value that is not finite is passed on */
    Sampler sampler = {
        {.model = model, .instant = &instant, .state = state, .error = &ignored}, expr, NULL};
    sampler.added = added;
    boundary_visit(&model->space, state, &element, z, sample, &sampler);
}

double edge_eval(const Model *model, const double *state, const Edge *edge, double z,
                 const Expr *expr, ExprPoint at) {
    double added[MAX_ADDED];
    if (expr_uses(expr) & USES_ANY_FIELD) {
        edge_sample_variables(model, state, edge, z, expr, added);
        at.added = added;
    }
    return expr_eval(expr, &at);
}

double end_eval(const Model *model, const double *state, const End *end, const Expr *expr, double t,
                double speed) {
    const Vec2 x = model_position(model, state)[end->node];
    return edge_eval(model, state, &model->mesh->edges[end->edge], end->side, expr,
                     (ExprPoint){.x = x.x, .y = x.y, .t = t, .s = speed});
}
