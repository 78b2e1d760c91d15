/* Newton's method is tried from the state at hand, then from its pressure, from the flow under
 * frozen surfaces, and from flows with less inertia. Last come ever longer steps in pseudo-time
 * (Kelley and Keyes 1998), between which the mesh may be renewed and an eased problem turns into
 * the true one. */
#include "simulation/steady.h"

#include "physics/easing.h"
#include "physics/scales.h"
#include "simulation/gaps.h"
#include "simulation/holds.h"
#include "simulation/remeshing.h"
#include "solve/newton.h"

enum {
    MAX_PSEUDO_STEPS = 400,
    STEPS_BETWEEN_TRIES = 20,
    MAX_MESHES = 10,
    MAX_SWELLING = 30,
    PATIENCE = 8
};

Instant steady_instant(const Simulation *self) {
    return (Instant){.t = current_time(self),
                     .origin = self->system->origin,
                     .resting = true,
                     .turning = vec_length(model_static_gravity(current_model(self))) > 0,
                     .holding = self->course.holding};
}

/* Solve from the trial state, with the newest as the origin, and replace that on success. */
static Status solve_from_trial(Simulation *self, const Instant *instant, Effort effort) {
    System *system = self->system;
    system_copy(system, system->origin, current_state(self));
    TRY(newton_solve(system, instant, effort, system->trial, &self->error));
    TRY(check_crossing(self, system->trial));
    system_copy(system, current_state(self), system->trial);
    self->surveyed = false;
    return STATUS_OK;
}

static Status solve(Simulation *self, const Instant *instant, Effort effort) {
    system_copy(self->system, self->system->trial, current_state(self));
    return solve_from_trial(self, instant, effort);
}

static Status solve_directly(Simulation *self) {
    const Instant instant = steady_instant(self);
    return solve(self, &instant, EFFORT_STEADY);
}

static Scales current_scales(const Simulation *self) {
    return scales_of(current_model(self), current_state(self), current_time(self));
}

static double natural_time(const Simulation *self) {
    const Scales scales = current_scales(self);
    return scales_time(current_model(self), &scales);
}

/* In fluid at rest, the kinematic condition cannot tell where a flow would put the surface. */
static Status solve_from_frozen_flow(Simulation *self, Instant instant) {
    Instant frozen = instant;
    frozen.drag = 1e8 / natural_time(self);
    frozen.holding = false;
    TRY(solve(self, &frozen, EFFORT_ROUGH));
    return solve(self, &instant, EFFORT_STEADY);
}

static Status solve_after_frozen_flow(Simulation *self) {
    return solve_from_frozen_flow(self, steady_instant(self));
}

/* Without the pressure that bears the weight, Newton's first step sets heavy fluid in motion. A
 * very short step in time finds it. */
static Status solve_after_pressure(Simulation *self) {
    Instant instant = steady_instant(self);
    instant.rate = 1e6 / natural_time(self);
    TRY(solve(self, &instant, EFFORT_ROUGH));
    return solve_directly(self);
}

/* Raise the inertia from a Reynolds number of 10. That also reaches states which are unstable in
 * time. */
static Status solve_by_inertia(Simulation *self) {
    enum { MAX_RAISES = 40 };
    const Scales scales = current_scales(self);
    const double reynolds =
        scales.density * scales.speed * current_model(self)->length / scales.viscosity;
    if (!(reynolds > 30))
        return STATUS_RETRY;
    Instant instant = steady_instant(self);
    double reached = 10 / reynolds, factor = 2;
    instant.easing.lightness = 1 - reached;
    TRY(solve_from_frozen_flow(self, instant));
    for (int raise = 0; raise < MAX_RAISES && factor > 1.02; raise++) {
        const double share = fmin(1, factor * reached);
        instant.easing.lightness = 1 - share;
        const Status status = solve(self, &instant, share == 1 ? EFFORT_STEADY : EFFORT_ROUGH);
        if (status != STATUS_RETRY && (status != STATUS_OK || share == 1))
            return status;
        factor = status == STATUS_OK ? factor : sqrt(share / reached);
        reached = status == STATUS_OK ? share : reached;
    }
    return STATUS_RETRY;
}

/* Try one way from the newest state, which stays as it was if that fails. */
static Status try_way(Simulation *self, Status (*way)(Simulation *)) {
    System *system = self->system;
    system_copy(system, system->predicted, current_state(self));
    const Status status = way(self);
    if (status == STATUS_RETRY)
        system_copy(system, current_state(self), system->predicted);
    return status;
}

typedef struct {
    double unit, step, last_step;
    double next_try; /* the step at which to try the true problem again */
    Easing easing;   /* of the last step that succeeded */
    int successes, retreats;
    int failures; /* since the last success */
    double most_volume;
} March;

static double fluid_volume(const Simulation *self) {
    const Model *model = current_model(self);
    const Moments *moments = model_measure(model, current_state(self));
    double volume = 0;
    for (int b = 0; b < model->bodies.count; b++)
        volume += model->bodies.body[b].cell == NONE ? 0 : moments[b].volume;
    return volume;
}

/* A body that moves about as fast as the fluid is not at rest, whatever shape it settles to. */
static bool is_carried(const Simulation *self) {
    const Model *model = current_model(self);
    double speed = 0;
    for (int i = 0; i < model->scalar_count; i++)
        if (model->scalars[i].kind == SCALAR_DRIFT)
            speed = fmax(speed, fabs(current_state(self)[model->scalars[i].slot]));
    return speed > 0.1 * current_scales(self).speed;
}

/* Whether a body is far from where its centroid was held. */
static bool has_strayed(const Simulation *self) {
    const Model *model = current_model(self);
    const Moments *moments = model_measure(model, current_state(self));
    for (const Scalar *scalar = model->scalars; scalar < model->scalars + model->scalar_count;
         scalar++) {
        const double *centre = body_slots(model, current_state(self), scalar->body) + SLOT_CENTRE;
        const Moments *body = &moments[scalar->body];
        const Vec2 way = vec_step((Vec2){-centre[0], -centre[1]}, 1 / body->volume, body->first);
        if (scalar->kind == SCALAR_DRIFT && fabs(vec_dot(way, scalar->axis)) > model->length / 2)
            return true;
    }
    return false;
}

/* A rough solve leaves the nodes unevenly spaced near a sliding end, and a new mesh would keep
 * that. */
static Status relax_mesh(Simulation *self) {
    System *system = self->system;
    const Status status =
        system_moves(system) ? system_relax(system, system->trial, &self->error) : STATUS_RETRY;
    if (status == STATUS_OK)
        system_copy(system, current_state(self), system->trial);
    return status == STATUS_RETRY ? STATUS_OK : status;
}

/* A mesh that cannot be made is no failure yet. */
static Status renew_mesh(Simulation *self) {
    const Status status =
        system_moves(self->system) && mesh_can_be_remade(self) ? remesh(self) : STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}

/* Small cells that have far to go need a prediction. It comes second, as it overshoots near the
 * end. */
static Status solve_pseudo_step(Simulation *self, const March *march, const Instant *instant) {
    System *system = self->system;
    History *history = &system->history;
    Status status = solve(self, instant, EFFORT_ROUGH);
    if (status == STATUS_RETRY && history->count > 1 && system_moves(system)) {
        const double ahead = march->step / march->last_step;
        for (int i = 0; i < system->model.slot_count; i++)
            system->trial[i] =
                history->level[0][i] + ahead * (history->level[0][i] - history->level[1][i]);
        TRY(system_relax(system, system->trial, &self->error));
        status = solve_from_trial(self, instant, EFFORT_ROUGH);
    }
    TRY(status);
    system_copy(system, history->level[1], system->origin);
    history->t[1] = history->t[0];
    history->count = 2;
    return STATUS_OK;
}

static Status take_pseudo_step(Simulation *self, March *march) {
    const int before = self->system->iterations;
    Instant instant = steady_instant(self);
    instant.rate = 1 / march->step;
    instant.easing = easing_lessen(march->easing, march->step / march->unit);
    TRY(solve_pseudo_step(self, march, &instant));
    TRY(relax_mesh(self));
    march->last_step = march->step;
    march->easing = instant.easing;
    march->step *= self->system->iterations - before <= 8 ? 2 : 1.3;
    march->successes++;
    march->failures = 0;
    if (fluid_volume(self) > march->most_volume)
        return FAIL(&self->error, STATUS_FAILED, "the fluid swells without bound");
    if (has_strayed(self))
        return FAIL(&self->error, STATUS_FAILED, "a body drifts away");
    TRY(check_contact(self, 1));
    return system_moves(self->system) && mesh_needs_renewal(self) ? renew_mesh(self) : STATUS_OK;
}

static Status retreat(Simulation *self, March *march) {
    if (++march->retreats > PATIENCE && is_carried(self))
        return STATUS_FAILED;
    march->next_try = fmin(march->next_try, fmax(4 * march->step, 3 * march->unit));
    march->step /= march->step > 100 * march->unit ? 10 : 3;
    if (march->successes == 0)
        march->easing.least_shear *= 30;
    return ++march->failures == 2 ? renew_mesh(self) : STATUS_OK;
}

static Status solve_in_pseudo_time(Simulation *self) {
    const Scales scales = current_scales(self);
    const double unit = natural_time(self);
    March march = {.unit = unit,
                   .step = 0.01 * unit,
                   .next_try = 3 * unit,
                   .easing = easing_begin(current_model(self), current_state(self), &scales),
                   .most_volume = MAX_SWELLING * fluid_volume(self)};
    for (int count = 0; count < MAX_PSEUDO_STEPS && march.step > 1e-10 * unit; count++) {
        Status status = take_pseudo_step(self, &march);
        if (status == STATUS_RETRY) {
            TRY(retreat(self, &march));
            continue;
        }
        TRY(status);
        if (march.step < march.next_try && march.successes % STEPS_BETWEEN_TRIES != 0)
            continue;
        march.next_try = fmax(march.next_try, 4 * march.step);
        status = solve_directly(self);
        if (status != STATUS_RETRY)
            return status;
    }
    return STATUS_RETRY;
}

static Status find_steady_state(Simulation *self) {
    System *system = self->system;
    const bool at_rest = current_scales(self).speed == 0;
    TRY(system_impose(system, current_time(self), current_state(self), &self->error));
    const bool set_in_motion = at_rest && current_scales(self).speed > 0;
    Status status = system_moves(system) && set_in_motion ? STATUS_RETRY : solve_directly(self);
    if (status == STATUS_RETRY && system_moves(system) && !set_in_motion &&
        current_scales(self).density > 0)
        status = try_way(self, solve_after_pressure);
    if (status == STATUS_RETRY && system_moves(system))
        status = try_way(self, solve_after_frozen_flow);
    if (status == STATUS_RETRY)
        status = try_way(self, solve_by_inertia);
    if (status == STATUS_RETRY)
        status = solve_in_pseudo_time(self);
    self->system->history.count = 1; /* pseudo-time may have replaced the system */
    if ((status == STATUS_RETRY || status == STATUS_FAILED) && is_carried(self))
        TRY(check_drifts(self, current_state(self)));
    if (status == STATUS_RETRY || status == STATUS_FAILED)
        error_prefix(&self->error,
                     "found no steady state (try a transient stage, or a continuation "
                     "from an easier case)");
    return status;
}

static void hold_centroids(Simulation *self) {
    const Model *model = current_model(self);
    const Moments *moments = model_measure(model, current_state(self));
    for (int b = 0; b < model->bodies.count; b++) {
        double *centre = body_slots(model, current_state(self), b) + SLOT_CENTRE;
        centre[0] = moments[b].first.x / moments[b].volume;
        centre[1] = moments[b].first.y / moments[b].volume;
    }
    self->course.holding = true;
}

/* A body that would drift from where it is held may still have a place of rest nearby. */
static Status release_if_drifting(Simulation *self) {
    if (check_drifts(self, current_state(self)) == STATUS_OK)
        return STATUS_OK;
    const Error cause = self->error;
    self->course.holding = false;
    const Status status = find_steady_state(self);
    if (status != STATUS_RETRY && status != STATUS_FAILED)
        return status;
    self->error = cause;
    self->system->has_trouble = false;
    return STATUS_FAILED;
}

Status steady_solve(Simulation *self) {
    self->system->history.count = 1;
    warn_of_braking(self);
    hold_centroids(self);
    for (int mesh = 1;; mesh++) {
        TRY(find_steady_state(self));
        TRY(release_if_drifting(self));
        TRY(check_braces(self, current_state(self)));
        bool renew = false;
        TRY(mesh_needs_adapting(self, &renew));
        renew |= system_moves(self->system) && mesh_needs_renewal(self);
        const Status status = renew && mesh < MAX_MESHES ? remesh(self) : STATUS_RETRY;
        if (status == STATUS_RETRY)
            return check_contact(self, 1);
        TRY(status);
    }
}

double done_after_one_row(const Simulation *self) {
    return self->course.step > 0;
}

const StageRunner steady_runner = {steady_solve, done_after_one_row};
