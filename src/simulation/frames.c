#include "simulation/frames.h"

#include "fem/sample.h"
#include "mesh/quality.h"
#include "physics/scalars.h"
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

/* A scalar on surfaces is at their nodes alone. */
static FrameArray scalar_array(Arena *arena, const Model *model, const Scalar *scalar,
                               const double *state) {
    const Mesh *mesh = model->mesh;
    const int count = (int)mesh->shape * mesh->cell_count;
    double *values = NEW(arena, double, count);
    for (int i = 0; i < count && values; i++) {
        const int node = mesh->cell_nodes[i];
        const bool is_there = scalar->on_surfaces
                                  ? scalar_part(model, scalar, node) != NONE
                                  : scalar_in_cell(scalar, mesh, i / (int)mesh->shape) != NULL;
        values[i] = is_there ? scalar_values(model, scalar, state)[node] : NAN;
    }
    return (FrameArray){scalar->name, values, scalar->on_surfaces};
}

/* A lack of memory is reported through the arena. */
static const FrameArray *list_arrays(Arena *arena, const Model *model, const double *state) {
    const Problem *problem = model->problem;
    FrameArray *arrays = NEW(arena, FrameArray, problem->scalar_count);
    for (int s = 0; s < problem->scalar_count && arrays; s++)
        arrays[s] = scalar_array(arena, model, &problem->scalars[s], state);
    return arrays;
}

static const Vec2 *list_cell_velocities(Arena *arena, const Space *space, const double *state) {
    const int shape = (int)space->mesh->shape, count = shape * space->mesh->cell_count;
    Vec2 *velocity = space->split_of_node ? NEW(arena, Vec2, count) : NULL;
    for (int i = 0; i < count && velocity; i++)
        velocity[i] = state_velocity(state)[space_cell_velocity(space, i / shape)[i % shape]];
    return velocity;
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
    frame->cell_velocity = list_cell_velocities(arena, &model->space, state);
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
    frame->bubble = model->space.first_split > mesh->node_count ? u + mesh->node_count : NULL;
    frame->pressure = pressure;
    frame->vorticity = vorticity;
    frame->size = size;
    frame->array_count = model->problem->scalar_count;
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
