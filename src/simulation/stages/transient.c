/* The transient stage. step_control.c chooses its steps, and step_recovery.c what to do when they
 * fail. */
#include "simulation/adapting/corner_events.h"
#include "simulation/adapting/pilot.h"
#include "simulation/adapting/seam_moves.h"
#include "simulation/adapting/sharp_corners.h"
#include "simulation/checks/diagnosis.h"
#include "simulation/checks/intrusion.h"
#include "simulation/checks/multipliers.h"
#include "simulation/checks/neumann.h"
#include "simulation/stages/stage.h"
#include "simulation/stages/step_control.h"
#include "simulation/stages/step_recovery.h"
#include "simulation/topology/flight.h"
#include "simulation/topology/topology_events.h"

/* Rows are counted in an int. */
static const double max_steps = 1e9;

/* In thresholds: a neck or a film this thin has tips that are a part of its rupture. */
static const double about_to_rupture = 10;

/* A step may pass the angle at which a line leaves a corner by this much, in radians. */
static const double release_tolerance = 2e-3;

static double time_unit(const Plan *plan, const System *system) {
    const Scales scales = newest_scales(system);
    return plan_time_unit(plan, &system->model, &scales);
}

static Status start_afresh(Simulation *self, const Plan *plan) {
    System *system = self->system;
    TRY(system_impose(system, current_time(self), current_state(self), &self->error));
    const Status status =
        stepper_start(system, step_control_start_span(plan, time_unit(plan, system)), &self->error);
    if (status == STATUS_RETRY)
        error_prefix(&self->error, "found no flow to start from at t = %g", current_time(self));
    TRY(status);
    self->run.restart = false;
    self->errors.estimated = false;
    return check_rigid_body_multipliers(system, current_state(self), &self->error);
}

static Status check_count(const Plan *plan, double interval, const Expr *key, Error *error) {
    const double count = interval > 0 ? (plan->until - plan->start) / interval : 0;
    if (count > max_steps)
        return FAIL_AT(error, expr_source(key),
                       "that would take %.3g steps, and the limit is 1e9; make it longer", count);
    return STATUS_OK;
}

/* Tell the solver what it must know of the stage. */
static void set_up_steps(Setup *setup, const Plan *plan, const ErrorRecord *record) {
    setup->blends_bdf3 = plan->fixed == 0 &&
                         (problem_has_inertia(setup->problem) || setup->problem->scalar_count > 0);
    setup->pace = accuracy_pace(setup->problem, record->memory);
}

static Status look_ahead(Simulation *self, const Plan *plan) {
    return forcing_prepare(&self->forcing, &self->spec->problem, &self->drawing.layout, plan->start,
                           plan->until, &self->error);
}

/* Choose the mesh for the flow that the trial state begins. */
static Status prepare_for_flow(Simulation *self, const Plan *plan) {
    const Remesher remesher = simulation_remesher(self);
    accuracy_set_memory(&self->errors.record, plan, self->system, self->system->trial);
    TRY(system_set_time(self->system, current_time(self), &self->error));
    set_up_steps(&self->setup, plan, &self->errors.record);
    TRY(look_ahead(self, plan));
    return pilot_choose_mesh(&remesher, &self->forcing);
}

/* The first trial state is the newest one with the boundaries' velocities. */
static Status begin(Simulation *self) {
    self->run.start = current_time(self);
    const Plan plan = plan_of(self->spec, &self->run);
    if (plan.until <= plan.start)
        return FAIL_AT(&self->error, expr_source(current_stage(self)->until),
                       "the stage starts at t = %g, so it must end later", plan.start);
    TRY(check_count(&plan, plan.fixed, current_stage(self)->step, &self->error));
    TRY(check_count(&plan, plan.every, self->spec->output.every, &self->error));
    const Remesher remesher = simulation_remesher(self);
    TRY(sharp_corners_round(&remesher, &self->warnings));
    system_copy(self->system, self->system->trial, current_state(self));
    TRY(system_impose(self->system, plan.start, self->system->trial, &self->error));
    TRY(prepare_for_flow(self, &plan));
    TRY(start_afresh(self, &plan));
    self->run.proposed_step = step_control_first(&plan, time_unit(&plan, self->system));
    return STATUS_OK;
}

/* One try at a step. */
typedef struct {
    double t, step;
    StepError error;
    double event;    /* see corner_event_of; before the step */
    double factor;   /* see step_control_factor */
    bool clear;      /* its surfaces touch nothing */
    Rejection cause; /* of STATUS_RETRY */
} Trial;

static double corner_event(const Simulation *self, const double *state, double t) {
    return corner_event_of(self->system, &self->drawing.layout, state, t, release_tolerance);
}

/* A step ends where a line reaches a corner, or comes loose from one. */
static Status check_corners(Simulation *self, Trial *trial) {
    const double event = corner_event(self, self->system->trial, trial->t);
    if (!(event > 1 && trial->event < 0))
        return STATUS_OK;
    trial->cause = REJECTED_CORNER;
    self->run.proposed_step = corner_event_share(trial->event, event) * trial->step;
    return FAIL(&self->error, STATUS_RETRY, "no step ends where a contact line meets its corner");
}

static Status solve_trial(Simulation *self, const Plan *plan, Trial *trial) {
    const Surroundings around = simulation_surroundings(self);
    const int inversions = self->setup.profile.inversions;
    trial->t = plan_next_time(plan, current_time(self), self->run.proposed_step);
    if (plan->fixed == 0) {
        TRY(look_ahead(self, plan));
        trial->t = forcing_limit(&self->forcing, current_time(self), trial->t);
    }
    trial->step = trial->t - current_time(self);
    trial->event = corner_event(self, current_state(self), current_time(self));
    const Status status = stepper_try(self->system, trial->t, &trial->error, &self->error);
    trial->cause =
        status == STATUS_OK ? REJECTED_CONTACT : profile_failure(&self->setup.profile, inversions);
    TRY(status);
    TRY(check_corners(self, trial));
    return check_crossing(self->system, &around, &trial->clear, &self->error);
}

static Status judge_trial(Simulation *self, const Plan *plan, Trial *trial) {
    RunState *run = &self->run;
    trial->factor = step_control_factor(plan, self->system, &trial->error, trial->step, run->speed);
    if (step_control_rejects(trial->factor)) {
        trial->cause = REJECTED_ERROR_TEST;
        run->proposed_step = step_control_after_rejection(trial->step, trial->factor);
        return FAIL(&self->error, STATUS_RETRY, "no step meets the tolerance");
    }
    TRY(check_rigid_body_multipliers(self->system, self->system->trial, &self->error));
    TRY(check_intrusion(self->system, &self->drawing, &self->error));
    const Adaptation adaptation = adaptation_of(self->spec, run, self->system, &self->errors);
    if (!pilot_is_due(&adaptation, trial->t, trial->error.speed, run->speed))
        return STATUS_OK;
    trial->cause = REJECTED_NEW_FLOW;
    TRY(prepare_for_flow(self, plan));
    /* A given step may outlast the pilot's, and must not ask for it again. */
    self->errors.record.foreseen = fmax(self->errors.record.foreseen, trial->t);
    return STATUS_RETRY;
}

static Status accept_trial(Simulation *self, const Plan *plan, const Trial *trial) {
    RunState *run = &self->run;
    run->speed = fmax(run->speed, trial->error.speed);
    run->proposed_step =
        step_control_after_acceptance(plan, run->proposed_step, trial->step, trial->factor);
    self->clear = trial->clear;
    self->stage_output.wants_frame = plan_passes_frame(plan, current_time(self), trial->t);
    stepper_accept(self->system, trial->t);
    self->errors.estimated = false;
    return accuracy_record(&self->errors, self->system, plan, trial->step, &self->error);
}

/* STATUS_RETRY leaves the proposed step for the next try. */
static Status try_step(Simulation *self, const Plan *plan, Trial *trial) {
    *trial = (Trial){.cause = REJECTED_NEWTON};
    if (self->run.restart)
        TRY(start_afresh(self, plan));
    const Status status = solve_trial(self, plan, trial);
    if (status == STATUS_RETRY && trial->cause != REJECTED_CORNER)
        self->run.proposed_step = recovery_shorten(trial->step);
    TRY(status);
    TRY(judge_trial(self, plan, trial));
    return accept_trial(self, plan, trial);
}

static Status give_up(Simulation *self) {
    const Surroundings around = simulation_surroundings(self);
    TRY(check_spreading_failure(self->system, &self->error));
    TRY(check_contact(self->system, &around, true, &self->error));
    error_prefix(&self->error, "cannot step past t = %g, even with a step of %g%s",
                 current_time(self), self->run.proposed_step,
                 mesh_can_be_remade(self->system->mesh) ? ""
                                                        : " (quadrilaterals cannot be remeshed; "
                                                          "shapes give triangles, which can)");
    diagnose_failed_step(self->system, self->run.start, &self->error);
    return STATUS_FAILED;
}

/* The tips that come just before a rupture, and those that one leaves, are a part of it. */
static Status warn_of_cusps(Simulation *self, const Surroundings *around) {
    Warnings *warnings = &self->warnings;
    if (self->run.ruptures > 0 || (warnings->topics & 1U << WARNING_CUSP) ||
        !cusps_are_regularised(current_model(self)))
        return STATUS_OK;
    Contact contact;
    TRY(find_contact(self->system, around, current_state(self), &contact, &self->error));
    if (!(contact_clearance(&contact) < about_to_rupture) && warnings_raise(warnings, WARNING_CUSP))
        warnings_add(
            warnings,
            "a surface forms a cusp, whose tip is kept round at about 0.3%% of the body's "
            "size. That shortens the tip, and hardly changes the rest; a higher "
            "mesh.resolution lets it grow sharper, and mesh.cusps: resolve never rounds it");
    return STATUS_OK;
}

static Status change_topology(Simulation *self, const Plan *plan, Urgency urgency,
                              bool *has_changed) {
    const Remesher remesher = simulation_remesher(self);
    const Surroundings around = simulation_surroundings(self);
    TRY(topology_events_take(&remesher, &around, urgency, &self->events, &self->warnings,
                             has_changed));
    if (*has_changed)
        self->run.proposed_step =
            step_control_after_change(plan, self->system, time_unit(plan, self->system));
    return STATUS_OK;
}

/* Change the topology at a contact, and remesh if that is due. */
static Status prepare_step(Simulation *self, const Plan *plan) {
    const RunState *run = &self->run;
    const Remesher remesher = simulation_remesher(self);
    const Surroundings around = simulation_surroundings(self);
    set_up_steps(&self->setup, plan, &self->errors.record);
    TRY(check_spreading_films(self->system, &self->warnings, &self->error));
    bool is_recut = false;
    TRY(seams_move_if_due(&remesher, &is_recut));
    const bool is_clear = self->clear && run->step > 1 && !run->restart && !is_recut;
    bool has_changed = false;
    TRY(change_topology(self, plan, is_clear ? CLEAR : UNKNOWN, &has_changed));
    TRY(warn_of_cusps(self, &around));
    TRY(remesh_if_due(&remesher));
    CornerEvent event;
    TRY(corner_events_take(&remesher, &self->drawing.layout, true, &event));
    if (event.jumps)
        self->run.proposed_step =
            fmin(run->proposed_step, step_control_first(plan, time_unit(plan, self->system)));

    return flight_limit_step(self->system, &self->drawing, &self->run.proposed_step, &self->error);
}

/* With `may_stall`, it gives up early if the solver keeps failing. *cause is the last rejection. */
static Status try_steps(Simulation *self, const Plan *plan, bool may_stall, Rejection *cause) {
    const double t = current_time(self);
    const bool may_jump = isfinite(corner_event(self, current_state(self), t));
    if (!recovery_may_try(plan, t, self->run.proposed_step, 0, may_jump))
        error_set(&self->error, "no step meets the tolerance");
    for (int tries = 0, failures = 0;
         recovery_may_try(plan, t, self->run.proposed_step, tries, may_jump) &&
         !(may_stall && recovery_has_stalled(failures));
         tries++) {
        Trial trial;
        const Status status = try_step(self, plan, &trial);
        TRY(system_set_time(self->system, current_time(self), &self->error));
        if (status != STATUS_RETRY)
            return status;
        *cause = trial.cause;
        self->setup.profile.rejections[trial.cause]++;
        failures += trial.cause == REJECTED_NEWTON || trial.cause == REJECTED_INVERTED_CELL;
    }
    return STATUS_RETRY;
}

/* Shorter steps cannot mend a surface whose nodes are rough or badly spaced, since the mesh's speed
 * is then the noise over the step. A contact that is near is taken from here; otherwise a new mesh
 * and a fresh start may help. */
static Status recover(Simulation *self, const Plan *plan, Rejection cause) {
    const Remesher remesher = simulation_remesher(self);
    const Error failure = self->error;
    bool has_changed = false;
    TRY(change_topology(self, plan, cause == REJECTED_CONTACT ? BLOCKED : STALLED, &has_changed));
    if (has_changed)
        return STATUS_OK;
    self->run.restart = true;
    self->system->history.count = 1;
    TRY(remesh_if_possible(&remesher, REMESH_DISTORTION));
    self->run.proposed_step =
        step_control_after_change(plan, self->system, time_unit(plan, self->system));
    self->error = failure;
    return STATUS_OK;
}

static Status take_step(Simulation *self) {
    const Plan plan = plan_of(self->spec, &self->run);
    const Surroundings around = simulation_surroundings(self);
    TRY(prepare_step(self, &plan));
    const bool may_recover =
        current_model(self)->surfaces.chain_count > 0 && topology_may_change(self->system, &around);
    Rejection cause = REJECTED_ERROR_TEST;
    Status status = try_steps(self, &plan, may_recover, &cause);
    if (status == STATUS_RETRY && may_recover) {
        TRY(recover(self, &plan, cause));
        status = try_steps(self, &plan, false, &cause);
    }
    return status == STATUS_RETRY ? give_up(self) : status;
}

static Status advance(Simulation *self) {
    TRY(self->run.step == 0 ? begin(self) : take_step(self));
    const Surroundings around = simulation_surroundings(self);
    const int dried = find_last_dried_body(self->system, &around);
    if (dried != NONE)
        warnings_add(&self->warnings, "'%s' has dried up at t = %g, so the stage ends there",
                     body_name(current_model(self), dried), current_time(self));
    return STATUS_OK;
}

/* Rounding must not end the stage early. */
static double done(const Simulation *self) {
    const Plan plan = plan_of(self->spec, &self->run);
    const double t = current_time(self), nearly = 1 - 1e-9;
    const Surroundings around = simulation_surroundings(self);
    return t >= plan.until || find_last_dried_body(self->system, &around) != NONE
               ? 1
               : fmin((t - plan.start) / (plan.until - plan.start), nearly);
}

const StageRunner transient_runner = {advance, done};
