#include "physics/field.h"

#include "fem/sample.h"

static Status declare_variables(Problem *problem, Scope *scope, Error *error) {
    int offset = 0;
    problem->variable_count = POINT_VARIABLES;
    for (int f = 0; f < problem->field_count; f++)
        for (int c = 0; c < shape_point_components(&problem->field_shapes[f]); c++) {
            int variable = 0;
            TRY(scope_add_variable(scope, problem->fields[f]->variables[c], &variable, error));
            problem->variable_offset[variable] = offset++;
            problem->variable_count += variable == problem->variable_count;
        }
    return STATUS_OK;
}

Status fields_declare(Arena *arena, Problem *problem, Scope *scope, Error *error) {
    problem->field_count = field_table.count;
    problem->fields = field_table.row;
    problem->field_shapes = NEW(arena, FieldShape, problem->field_count);
    int component_count = 0;
    for (int f = 0; f < problem->field_count && problem->field_shapes; f++) {
        problem->field_shapes[f] = problem->fields[f]->shape;
        component_count += shape_point_components(&problem->field_shapes[f]);
    }
    problem->variable_offset = new_indices(arena, POINT_VARIABLES + component_count);
    return arena->failed ? FAIL_MEMORY(error) : declare_variables(problem, scope, error);
}

void fields_sample_variables(const Model *model, const double *state, int cell, const Basis *basis,
                             double *added) {
    const Problem *problem = model->problem;
    for (int k = POINT_VARIABLES; k < problem->variable_count; k++)
        added[k - POINT_VARIABLES] = sample_component(
            &model->space.components.item[problem->variable_offset[k]], state, cell, basis);
}
