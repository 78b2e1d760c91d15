#include "simulation/frames.h"

#include "fem/sample.h"
#include "mesh/quality.h"
#include "simulation/stages/modes.h"

/* The slope at the newest level of the polynomial through the history. */
static void find_mesh_velocity(const Simulation *self, Vec2 *velocity) {
    const History *history = &self->system->history;
    const Model *model = current_model(self);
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

static Status fill_frame(Simulation *self, Arena *arena, const double *state, Vec2 gravity,
                         Frame *frame) {
    TRY(accuracy_estimate(&self->errors, self->system, &self->error));
    const Model *model = current_model(self);
    const Mesh *mesh = model->mesh;
    const int shape = (int)mesh->shape;
    double *pressure = NEW(arena, double, shape * mesh->cell_count);
    double *vorticity = NEW(arena, double, shape * mesh->cell_count);
    double *size = NEW(arena, double, mesh->cell_count);
    if (arena->failed)
        return FAIL_MEMORY(&self->error);
    const Vec2 *x = model_position(model, state), *u = state_velocity(state);
    sample_nodes(model, state, gravity, pressure, vorticity);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        size[cell] = cell_longest_edge(mesh, x, cell);
    const bool transient = current_stage(self)->kind == STAGE_TRANSIENT;
    const int rows = self->run.rows, steps = self->run.step;
    *frame = (Frame){.mesh = mesh,
                     .t = current_time(self),
                     .order = transient ? current_time(self) : steps - (steps > 0),
                     .stage = self->run.stage,
                     .row = rows - (rows > 0),
                     .x = x,
                     .velocity = u,
                     .bubble = model->space.velocity_count > mesh->node_count ? u + mesh->node_count
                                                                              : NULL,
                     .pressure = pressure,
                     .vorticity = vorticity,
                     .error = self->errors.estimator.error,
                     .size = size};
    return STATUS_OK;
}

Status frame_of_state(Simulation *self, Arena *arena, Frame *frame) {
    Vec2 *mesh_velocity = NEW(arena, Vec2, self->system->mesh->node_count);
    TRY(fill_frame(self, arena, current_state(self), model_static_gravity(current_model(self)),
                   frame));
    find_mesh_velocity(self, mesh_velocity);
    frame->mesh_velocity = mesh_velocity;
    return STATUS_OK;
}

Status frame_of_mode(Simulation *self, Arena *arena, const double *mode, Frame *frame) {
    const Model *model = current_model(self);
    double *state = NEW(arena, double, model->dof_count);
    Vec2 *displacement = NEW(arena, Vec2, model->mesh->node_count);
    if (arena->failed)
        return FAIL_MEMORY(&self->error);
    mode_to_state(self->system, 1, mode, state, displacement);
    TRY(fill_frame(self, arena, state, (Vec2){0, 0}, frame));
    frame->mesh_velocity = displacement;
    frame->row = self->run.rows;
    return STATUS_OK;
}
