/* Newton's method is tried from the state at hand, then from its pressure, from the flow under
 * frozen surfaces, and from flows with less inertia. Then come steps in pseudo-time, and last the
 * ways to states that the flow would leave. */
#include "simulation/stages/steady.h"

#include "simulation/adapting/remeshing.h"
#include "simulation/checks/diagnosis.h"
#include "simulation/checks/gaps.h"
#include "simulation/checks/multipliers.h"
#include "simulation/stages/pseudo_time.h"
#include "simulation/stages/steady_attempt.h"
#include "simulation/stages/unstable_states.h"

enum { MAX_MESHES = 10 };

Instant steady_instant(const Simulation *self) {
    return (Instant){.t = current_time(self),
                     .origin = self->system->origin,
                     .steady = true,
                     .turning = vec_length(model_static_gravity(current_model(self))) > 0,
                     .fixes_centroids = self->run.fixes_centroids};
}

static Status solve_after_frozen_flow(Simulation *self) {
    return attempt_from_frozen_flow(self, steady_instant(self));
}

/* Without the pressure that bears the weight, Newton's first step sets heavy fluid in motion. A
 * very short step in time finds it. */
static Status solve_after_pressure(Simulation *self) {
    Instant instant = steady_instant(self);
    instant.rate = 1e6 / natural_time(self);
    TRY(attempt_solve(self, &instant, NEWTON_LOOSE));
    return attempt_directly(self);
}

/* That also reaches states which are unstable in time. */
static Status solve_by_inertia(Simulation *self) {
    const double share = mild_inertia(self, current_scales(self).speed);
    if (share == 1)
        return STATUS_RETRY;
    Instant instant = steady_instant(self);
    instant.homotopy.inertia_deficit = 1 - share;
    TRY(attempt_from_frozen_flow(self, instant));
    return attempt_raising_inertia(self, share);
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

static Status find_steady_state(Simulation *self) {
    System *system = self->system;
    const bool at_rest = current_scales(self).speed == 0;
    TRY(system_impose(system, current_time(self), current_state(self), &self->error));
    const bool set_in_motion = at_rest && current_scales(self).speed > 0;
    Status status = system_moves(system) && set_in_motion ? STATUS_RETRY : attempt_directly(self);
    if (status == STATUS_RETRY && system_moves(system) && !set_in_motion &&
        current_scales(self).density > 0)
        status = try_way(self, solve_after_pressure);
    if (status == STATUS_RETRY && system_moves(system))
        status = try_way(self, solve_after_frozen_flow);
    if (status == STATUS_RETRY)
        status = try_way(self, solve_by_inertia);
    if (status == STATUS_RETRY)
        status = system_moves(system) ? solve_stable_or_not(self)
                                      : solve_in_pseudo_time(self, &(bool){false});
    if (status == STATUS_OK)
        status = check_spreading(self);
    self->system->history.count = 1; /* pseudo-time may have replaced the system */
    if ((status == STATUS_RETRY || status == STATUS_FAILED) && body_is_carried(self))
        TRY(check_centroid_multipliers(self, current_state(self)));
    if (status == STATUS_RETRY)
        diagnose_failed_steady_solve(self);
    if (status == STATUS_RETRY || status == STATUS_FAILED)
        error_prefix(&self->error,
                     "found no steady state (try a transient stage, or a continuation "
                     "from an easier case)");
    return status;
}

static void fix_centroids(Simulation *self) {
    const Model *model = current_model(self);
    const Moments *moments = model_measure(model, current_state(self));
    for (int b = 0; b < model->bodies.count; b++) {
        double *centre = body_dofs(model, current_state(self), b) + DOF_CENTROID;
        centre[0] = moments[b].first.x / moments[b].volume;
        centre[1] = moments[b].first.y / moments[b].volume;
    }
    self->run.fixes_centroids = true;
}

/* A body that would drift from where it is held may still have a place of rest nearby. */
static Status release_if_drifting(Simulation *self) {
    if (check_centroid_multipliers(self, current_state(self)) == STATUS_OK)
        return STATUS_OK;
    const Error cause = self->error;
    self->run.fixes_centroids = false;
    const Status status = find_steady_state(self);
    if (status != STATUS_RETRY && status != STATUS_FAILED)
        return status;
    self->error = cause;
    self->system->has_trouble = false;
    return STATUS_FAILED;
}

Status steady_solve(Simulation *self) {
    self->system->history.count = 1;
    warn_of_lost_momentum(self);
    fix_centroids(self);
    for (int mesh = 1;; mesh++) {
        TRY(find_steady_state(self));
        TRY(release_if_drifting(self));
        TRY(check_rigid_body_multipliers(self, current_state(self)));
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
    return self->run.step > 0;
}

const StageRunner steady_runner = {steady_solve, done_after_one_row};
