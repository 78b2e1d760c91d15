#include "physics/pressure_level.h"

#include "fem/sample.h"
#include "mesh/locate.h"

static Status locate_fixed_point(const Model *model, const Vec2 *x, Location *location,
                                 Error *error) {
    const ExprPair *at = &model->problem->fixed_at;
    Locator *locator = locator_create(model->mesh, x);
    if (!locator)
        return FAIL_MEMORY(error);
    const Vec2 point = {expr_value(at->x), expr_value(at->y)};
    *location = locator_find_flow(locator, window_wrap(&model->wrapping.seams.window, point));
    locator_destroy(locator);
    return STATUS_OK;
}

static int group_of_cell(const Model *model, int cell) {
    return model->bodies.body[model->bodies.of_cell[cell]].group;
}

static Status place_fixed_point(Model *model, Error *error) {
    Location location;
    TRY(locate_fixed_point(model, model->mesh->x, &location, error));
    model->fixed_group = group_of_cell(model, location.cell);
    if (model->bodies.body[model->fixed_group].sealed)
        return STATUS_OK;
    const Element *element = &model->space.element;
    const Basis basis = element_basis(element, location.local);
    int nearest = 0;
    for (int k = 1; k < element->pressure_count; k++)
        nearest = basis.pressure[k] > basis.pressure[nearest] ? k : nearest;
    model->pins[model->pin_count++] = (Pin){location.cell, nearest, true};
    return STATUS_OK;
}

Status level_choose_pins(Arena *arena, Model *model, Error *error) {
    model->fixed_group = NONE;
    model->pins = NEW(arena, Pin, model->bodies.count + 1);
    if (arena->failed)
        return FAIL_MEMORY(error);
    if (model->problem->fixes_pressure && layout_has_flow(&model->mesh->layout))
        TRY(place_fixed_point(model, error));
    for (int b = 0; b < model->bodies.count; b++) {
        const Body *body = &model->bodies.body[b];
        if (body->sealed && body->anchor)
            model->pins[model->pin_count++] = (Pin){body->cell, 0, false};
    }
    return STATUS_OK;
}

bool level_is_set_twice(const Model *model) {
    return model->pin_count > 0 && model->pins[0].is_given;
}

void level_impose(const Model *model, double *state) {
    if (!level_is_set_twice(model))
        return;
    const Pin *pin = &model->pins[0];
    const int k = element_pressure_node(&model->space.element, pin->function);
    const Vec2 at = model_position(model, state)[mesh_cell(model->mesh, pin->cell)[k]];
    state[pin_dof(model, pin)] =
        expr_value(model->problem->fixed_pressure) - model_head(model, pin->cell, at);
}

static double mean_pressure(const Model *model, const double *state, int group) {
    const Space *space = &model->space;
    const Vec2 gravity = model_static_gravity(model);
    double integral = 0, volume = 0;
    for (int cell = 0; cell < model->mesh->cell_count; cell++) {
        if (group_of_cell(model, cell) != group)
            continue;
        const Vec2 weight = vec_scale(model_density(model, cell), gravity);
        CellSample samples[MAX_CELL_POINTS];
        sample_points(space, state, cell, samples);
        for (int q = 0; q < space->element.point_count; q++) {
            const CellSample at = samples[q];
            const double share = space->element.weight[q] * at.jacobian * space_girth(space, at.x);
            integral += share * (at.p + vec_dot(weight, at.x));
            volume += share;
        }
    }
    return integral / volume;
}

static Status find_excess(const Model *model, const double *state, int group, double *excess,
                          Error *error) {
    if (group != model->fixed_group) {
        *excess = mean_pressure(model, state, group);
        return STATUS_OK;
    }
    Location location;
    TRY(locate_fixed_point(model, model_position(model, state), &location, error));
    const CellSample at = sample_local(&model->space, state, location.cell, location.local);
    *excess =
        at.p + model_head(model, location.cell, at.x) - expr_value(model->problem->fixed_pressure);
    return STATUS_OK;
}

Status level_shift(const Model *model, double *state, Error *error) {
    const Space *space = &model->space;
    for (const Pin *pin = model->pins; pin < model->pins + model->pin_count; pin++) {
        if (pin->is_given)
            continue;
        const int group = group_of_cell(model, pin->cell);
        double excess = 0;
        TRY(find_excess(model, state, group, &excess, error));
        for (int i = 0; i < space->pressure_count; i++)
            if (group_of_cell(model, space->pressure_cell[i]) == group)
                state_pressure(space, state)[i] -= excess;
        for (int b = 0; b < model->bodies.count; b++)
            if (model->bodies.body[b].volume_condition && model->bodies.body[b].group == group)
                body_dofs(model, state, b)[DOF_GAS_PRESSURE] -= excess;
    }
    return STATUS_OK;
}
