#include "simulation/frames.h"

#include "fem/sample.h"
#include "mesh/quality.h"
#include "physics/field.h"
#include "simulation/stages/modes.h"

/* The slope at the newest level of the polynomial through the history. */
static void find_mesh_velocity(const System *system, Vec2 *velocity) {
    const History *history = &system->history;
    const Model *model = &system->model;
    const Vec2 *now = model_position(model, history->level[0]);
    for (int k = 1; k < history->count && history->t[k] < history->t[0]; k++) {
        double weight = 1 / (history->t[k] - history->t[0]);
        if (history->count == MAX_LEVELS)
            weight *= (history->t[0] - history->t[3 - k]) / (history->t[k] - history->t[3 - k]);
        const Vec2 *then = model_position(model, history->level[k]);
        for (int node = 0; node < model->mesh->node_count; node++)
            velocity[node] = vec_step(velocity[node], weight, vec_sub(then[node], now[node]));
    }
}

/* At each node of each cell. The pressure gains the static head of this gravity. */
static void sample_nodes(const Model *model, const double *state, Vec2 gravity, double *pressure,
                         double *vorticity) {
    const Mesh *mesh = model->mesh;
    const int shape = (int)mesh->shape;
    Basis at_nodes[MAX_CELL_NODES];
    for (int k = 0; k < shape; k++)
        at_nodes[k] = element_basis(&model->space.element, cell_node_local(mesh->shape, k));
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        CellSample samples[MAX_CELL_NODES];
        sample_bases(&model->space, state, cell, at_nodes, shape, samples);
        for (int k = 0; k < shape; k++) {
            pressure[shape * cell + k] =
                samples[k].p + model_density(model, cell) * vec_dot(gravity, samples[k].x);
            vorticity[shape * cell + k] = samples[k].du_dx.y - samples[k].du_dy.x;
        }
    }
}

static const double *sample_at_nodes(Arena *arena, const Space *space, const Component *component,
                                     const double *state) {
    const int shape = (int)space->mesh->shape;
    double *values = NEW(arena, double, shape * space->mesh->cell_count);
    for (int k = 0; k < shape && values; k++) {
        const Basis basis = element_basis(&space->element, cell_node_local(space->mesh->shape, k));
        for (int cell = 0; cell < space->mesh->cell_count; cell++)
            values[shape * cell + k] = sample_component(component, state, cell, &basis);
    }
    return values;
}

/* Of the fields after the flow's. A lack of memory is reported through the arena. */
static const FrameArray *list_arrays(Arena *arena, const Model *model, const double *state) {
    const Space *space = &model->space;
    FrameArray *arrays = NEW(arena, FrameArray, space->components.count - FLOW_COMPONENTS);
    for (int offset = FLOW_COMPONENTS; offset < space->components.count && arrays; offset++) {
        const Component *component = &space->components.item[offset];
        arrays[offset - FLOW_COMPONENTS] = (FrameArray){
            component_field(model, component)->variables[offset - component->field->offset],
            sample_at_nodes(arena, space, component, state)};
    }
    return arrays;
}

static Status fill_frame(const System *system, Arena *arena, const double *state, Vec2 gravity,
                         Frame *frame, Error *error) {
    const Model *model = &system->model;
    const Mesh *mesh = model->mesh;
    const int shape = (int)mesh->shape;
    double *pressure = NEW(arena, double, shape * mesh->cell_count);
    double *vorticity = NEW(arena, double, shape * mesh->cell_count);
    double *size = NEW(arena, double, mesh->cell_count);
    const FrameArray *arrays = list_arrays(arena, model, state);
    if (arena->failed)
        return FAIL_MEMORY(error);
    const Vec2 *x = model_position(model, state), *u = state_velocity(state);
    sample_nodes(model, state, gravity, pressure, vorticity);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        size[cell] = cell_longest_edge(mesh, x, cell);
    frame->mesh = mesh;
    frame->t = newest_time(system);
    frame->x = x;
    frame->velocity = u;
    frame->bubble = model->space.velocity_count > mesh->node_count ? u + mesh->node_count : NULL;
    frame->pressure = pressure;
    frame->vorticity = vorticity;
    frame->size = size;
    frame->array_count = model->space.components.count - FLOW_COMPONENTS;
    frame->arrays = arrays;
    return STATUS_OK;
}

Status frame_of_state(const System *system, Arena *arena, Frame *frame, Error *error) {
    Vec2 *mesh_velocity = NEW(arena, Vec2, system->mesh->node_count);
    TRY(fill_frame(system, arena, newest_state(system), model_static_gravity(&system->model), frame,
                   error));
    find_mesh_velocity(system, mesh_velocity);
    frame->mesh_velocity = mesh_velocity;
    return STATUS_OK;
}

Status frame_of_mode(const System *system, const double *mode, Arena *arena, Frame *frame,
                     Error *error) {
    const Model *model = &system->model;
    double *state = NEW(arena, double, model->dof_count);
    Vec2 *displacement = NEW(arena, Vec2, model->mesh->node_count);
    if (arena->failed)
        return FAIL_MEMORY(error);
    mode_to_state(system, 1, mode, state, displacement);
    TRY(fill_frame(system, arena, state, (Vec2){0, 0}, frame, error));
    frame->mesh_velocity = displacement;
    return STATUS_OK;
}
