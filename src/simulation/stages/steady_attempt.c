#include "simulation/stages/steady_attempt.h"

#include "physics/balance.h"
#include "simulation/adapting/remeshing.h"
#include "simulation/checks/gaps.h"
#include "simulation/stages/steady.h"

enum { MAX_DAMPED_PASSES = 3 };
static const double faint_damping = 1e-3; /* in the flow's own time */
static const double settled = 1e-9;       /* the speed of a surface, likewise */

Status attempt_from_origin(Simulation *self, const Instant *instant, NewtonPreset preset) {
    System *system = self->system;
    TRY(newton_solve(system, instant, preset, system->trial, &self->error));
    TRY(check_crossing(self, system->trial));
    system_copy(system, current_state(self), system->trial);
    self->estimated = false;
    return STATUS_OK;
}

Status attempt_from_trial(Simulation *self, const Instant *instant, NewtonPreset preset) {
    system_copy(self->system, self->system->origin, current_state(self));
    return attempt_from_origin(self, instant, preset);
}

Status attempt_solve(Simulation *self, const Instant *instant, NewtonPreset preset) {
    system_copy(self->system, self->system->trial, current_state(self));
    return attempt_from_trial(self, instant, preset);
}

/* A wave on a periodic surface is as steady anywhere along the period, so the Jacobian is singular,
 * and Newton's method wanders with the rounding. A faint damping holds the wave's phase. */
static double phase_damping(const Simulation *self) {
    const bool is_periodic = vec_length(current_model(self)->periodic[0]) > 0;
    return is_periodic && system_moves(self->system) ? faint_damping / natural_time(self) : 0;
}

static double farthest_move(const System *system) {
    const Vec2 *x = model_position(&system->model, system->history.level[0]);
    const Vec2 *origin = model_position(&system->model, system->origin);
    double farthest = 0;
    for (int node = 0; node < system->mesh->node_count; node++)
        farthest = fmax(farthest, vec_distance(x[node], origin[node]));
    return farthest;
}

/* What still flows through the surfaces is the damping times their move. */
static Status attempt_with_phase_fixed(Simulation *self) {
    const Instant steady = steady_instant(self);
    Instant instant = steady;
    instant.damping = phase_damping(self);
    for (int pass = 0; pass < MAX_DAMPED_PASSES; pass++) {
        TRY(attempt_solve(self, &instant, NEWTON_STEADY));
        if (faint_damping * farthest_move(self->system) < settled * current_model(self)->length)
            return balance_conclude(current_model(self), &steady, current_state(self),
                                    &self->error);
    }
    return FAIL(&self->error, STATUS_RETRY, "the surface travels along its period");
}

Status attempt_directly(Simulation *self) {
    const Instant instant = steady_instant(self);
    const Status status = attempt_solve(self, &instant, NEWTON_STEADY);
    return status == STATUS_RETRY && phase_damping(self) > 0 ? attempt_with_phase_fixed(self)
                                                             : status;
}

double fluid_volume(const Simulation *self) {
    const Model *model = current_model(self);
    const Moments *moments = model_measure(model, current_state(self));
    double volume = 0;
    for (int b = 0; b < model->bodies.count; b++)
        volume += model->bodies.body[b].cell == NONE ? 0 : moments[b].volume;
    return volume;
}

double natural_time(const Simulation *self) {
    const Scales scales = current_scales(self);
    return scales_time(current_model(self), &scales);
}

Status attempt_frozen_flow(Simulation *self, Instant instant) {
    instant.damping = 1e8 / natural_time(self);
    instant.fixes_centroids = false;
    return attempt_solve(self, &instant, NEWTON_LOOSE);
}

/* In fluid at rest, the kinematic condition cannot tell where a flow would put the surface. */
Status attempt_from_frozen_flow(Simulation *self, Instant instant) {
    TRY(attempt_frozen_flow(self, instant));
    return attempt_solve(self, &instant, NEWTON_STEADY);
}

Status attempt_raising_inertia(Simulation *self, double reached) {
    enum { MAX_RAISES = 40 };
    Instant instant = steady_instant(self);
    instant.damping = phase_damping(self);
    double factor = 2;
    for (int raise = 0; raise < MAX_RAISES && factor > 1.02; raise++) {
        const double share = fmin(1, factor * reached);
        instant.homotopy.inertia_deficit = 1 - share;
        const Status status =
            share == 1 ? attempt_directly(self) : attempt_solve(self, &instant, NEWTON_LOOSE);
        if (status != STATUS_RETRY && (status != STATUS_OK || share == 1))
            return status;
        factor = status == STATUS_OK ? factor : sqrt(share / reached);
        reached = status == STATUS_OK ? share : reached;
    }
    return STATUS_RETRY;
}

double creeping_speed(const Simulation *self) {
    const Scales scales = current_scales(self);
    return fmax(scales.speed, scales.stress * current_model(self)->length / scales.viscosity);
}

double mild_inertia(const Simulation *self, double speed) {
    const Scales scales = current_scales(self);
    const double reynolds = scales.density * speed * current_model(self)->length / scales.viscosity;
    return reynolds > 30 ? 10 / reynolds : 1;
}

/* A rough solve leaves the nodes unevenly spaced near a sliding end, and a new mesh would keep
 * that. */
Status attempt_relax_mesh(Simulation *self) {
    System *system = self->system;
    const Status status =
        system_moves(system) ? system_relax(system, system->trial, &self->error) : STATUS_RETRY;
    if (status == STATUS_OK)
        system_copy(system, current_state(self), system->trial);
    return status == STATUS_RETRY ? STATUS_OK : status;
}

Status attempt_renew_mesh(Simulation *self) {
    const Status status =
        system_moves(self->system) && mesh_can_be_remade(self) ? remesh(self) : STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}
