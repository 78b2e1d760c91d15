#include "physics/field.h"

#include "fem/sample.h"
#include "physics/fields/table.h"
#include "physics/scalars.h"

typedef struct {
    Arena *arena;
    Problem *problem;
    const Field **rows;
    int offset;
} Declaration;

static int declare(Declaration *self, Field field) {
    Problem *problem = self->problem;
    self->rows[problem->field_count] = COPY(self->arena, Field, &field, 1);
    problem->field_shapes[problem->field_count] = field.shape;
    self->offset += shape_point_components(&field.shape);
    return problem->field_count++;
}

static void declare_scalar(Declaration *self, Scalar *scalar, int boundary_count) {
    const Problem *problem = self->problem;
    bool has_value = false;
    for (int k = 0; k < boundary_count; k++)
        has_value |= scalar->conditions[k].value != NULL;
    scalar->offset = self->offset;
    scalar->field =
        declare(self, scalar_field(self->arena, problem, scalar,
                                   scalar->on_surfaces ? boundary_count : problem->fluid_count));
    scalar->flux_offset = has_value ? self->offset : NONE;
    scalar->flux_field = has_value ? declare(self, scalar_flux_field(self->arena, scalar)) : NONE;
}

static void place_variables(Problem *problem) {
    static const int flow[FLOW_COMPONENTS] = {VARIABLE_U, VARIABLE_V, VARIABLE_X, VARIABLE_Y,
                                              VARIABLE_P};
    for (int offset = 0; offset < FLOW_COMPONENTS; offset++)
        problem->variable_offset[flow[offset]] = offset;
    for (int s = 0; s < problem->scalar_count; s++)
        for (int role = FIELD_VALUE; role <= FIELD_DY && !problem->scalars[s].on_surfaces; role++)
            problem->variable_offset[field_variable(s, (FieldVariable)role)] =
                problem->scalars[s].offset;
}

void fields_declare(Arena *arena, Problem *problem, int boundary_count) {
    static const Field *const flow[FLOW_FIELDS] = {&velocity_field, &position_field,
                                                   &pressure_field, &bodies_field};
    const int most = FLOW_FIELDS + 2 * problem->scalar_count + 2;
    Declaration self = {arena, problem, NEW(arena, const Field *, most), 0};
    problem->fields = self.rows;
    problem->field_shapes = NEW(arena, FieldShape, most);
    problem->variable_count = field_variable(problem->scalar_count, FIELD_VALUE);
    problem->variable_offset = new_indices(arena, problem->variable_count);
    if (arena->failed)
        return;
    for (int f = 0; f < FLOW_FIELDS; f++)
        declare(&self, *flow[f]);
    for (int s = 0; s < problem->scalar_count; s++)
        declare_scalar(&self, &problem->scalars[s], boundary_count);
    bool jumps = false;
    for (int k = 0; k < boundary_count; k++)
        jumps |=
            problem->conditions[k].evaporation && problem->conditions[k].evaporating_fluid != NONE;
    problem->jump_field = jumps ? declare(&self, velocity_jump_field) : NONE;
    problem->totals_field = problem->scalar_count > 0 ? declare(&self, totals_field) : NONE;
    place_variables(problem);
}

bool fields_sample_variables(const Model *model, const double *state, int cell, const Basis *basis,
                             const Expr *expr, double *added) {
    const int *variables = NULL;
    bool are_there = true;
    for (int k = expr_variables(expr, &variables) - 1; k >= 0; k--) {
        if (variables[k] < POINT_VARIABLES)
            continue;
        const Scalar *scalar = &model->problem->scalars[variable_field(variables[k])];
        const Component *component = &model->space.components.item[scalar->offset];
        const FieldVariable role = variable_role(variables[k]);
        double *value = &added[variables[k] - POINT_VARIABLES];
        const bool is_there = scalar_in_cell(scalar, model->mesh, cell) && role != FIELD_FLUX;
        are_there &= is_there;
        if (!is_there)
            *value = 0;
        else if (role == FIELD_VALUE)
            *value = sample_component(component, state, cell, basis);
        else {
            const Vec2 gradient = sample_gradient(&model->space, component, state, cell, basis);
            *value = role == FIELD_DX ? gradient.x : gradient.y;
        }
    }
    return are_there;
}
