#include "simulation/first_state.h"

#include "physics/pressure_level.h"
#include "simulation/monitors/monitor.h"

Status first_state_set_velocity(Simulation *self) {
    const Mesh *mesh = self->system->mesh;
    Expr *const *velocity = self->spec->problem.initial_velocity;
    for (int node = 0; node < mesh->node_count; node++)
        for (int c = 0; c < 2; c++)
            if (velocity[c])
                TRY(expr_eval_finite(velocity[c],
                                     &(ExprPoint){.x = mesh->x[node].x, .y = mesh->x[node].y},
                                     &current_state(self)[2 * node + c], &self->error));
    return STATUS_OK;
}

static Status check_fixed_pressure(Simulation *self) {
    const Problem *problem = &self->spec->problem;
    if (!problem->fixes_pressure)
        return STATUS_OK;
    Spot spot;
    const Vec2 at = {expr_value(problem->fixed_at.x), expr_value(problem->fixed_at.y)};
    TRY(spot_at_point(self, at, &spot));
    if (spot.cell == NONE)
        return FAIL_AT(&self->error, &problem->fixed_source,
                       "(%g, %g) is not in the fluid; choose a point that is", at.x, at.y);
    if (level_is_set_twice(current_model(self)))
        simulation_warn(self,
                        "fix_pressure: the boundaries already set the level of the pressure, so "
                        "the problem is over-determined and loses mass at that point; remove it");
    return STATUS_OK;
}

static void warn_of_slipping_nodes(Simulation *self) {
    const Model *model = current_model(self);
    bool in_time = false;
    for (int i = 0; i < self->spec->stage_count; i++)
        in_time |= self->spec->stages[i].kind == STAGE_TRANSIENT;
    for (int i = 0; i < model->surfaces.end_count; i++) {
        const End *end = &model->surfaces.ends[i];
        const int index = model->dirichlet.of_node[end->node];
        const Edge *wall = &model->mesh->edges[end->wall];
        const bool slides = vec_length(state_velocity(self->system->trial)[wall->node[1]]) > 0;
        if (index != NONE && model->dirichlet.list[index].slips && (in_time || slides))
            simulation_warn(
                self,
                "a contact line moves on '%s', which has no slip, so the result depends on the "
                "mesh and the run may fail; use navier_slip there",
                model->mesh->layout.boundary_names[edge_piece(model->mesh, wall)->boundary]);
    }
}

Status first_state_make(Simulation *self) {
    for (int i = 0; i < self->spec->warning_count; i++)
        simulation_warn(self, "%s", self->spec->warnings[i]);
    TRY(first_state_set_velocity(self));
    System *system = self->system;
    const Instant instant = {.rate = 1, .origin = current_state(self)};
    system_copy(system, system->trial, current_state(self));
    TRY(system_check_input(system, &instant, system->trial, &self->error));
    TRY(check_fixed_pressure(self));
    warn_of_slipping_nodes(self);
    TRY(monitors_begin(self));
    return self->arena.failed ? FAIL_MEMORY(&self->error) : STATUS_OK;
}

bool first_state_is_intact(const Simulation *self) {
    const Mesh *mesh = self->system->mesh;
    const Vec2 *x = model_position(current_model(self), current_state(self));
    bool intact =
        self->run.rows == 0 && self->run.remeshes == 0 && self->spec->domain.kind == DOMAIN_SHAPES;
    for (int node = 0; node < mesh->node_count && intact; node++)
        intact = current_model(self)->surfaces.role[node] == NODE_OFF_SURFACE ||
                 vec_distance(x[node], mesh->x[node]) == 0;
    return intact;
}
