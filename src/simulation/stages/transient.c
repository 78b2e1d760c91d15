/* Choosing time steps, and recovering from those that fail. */
#include "physics/scales.h"
#include "simulation/adapting/pilot.h"
#include "simulation/adapting/remeshing.h"
#include "simulation/checks/diagnosis.h"
#include "simulation/checks/gaps.h"
#include "simulation/checks/multipliers.h"
#include "simulation/stages/plan.h"
#include "solve/stepper.h"

enum { MAX_FAILURES = 30 };
static const double max_growth = 2;

static Status start_afresh(Simulation *self, const Plan *plan) {
    System *system = self->system;
    TRY(system_impose(system, current_time(self), current_state(self), &self->error));
    const Scales scales = scales_of(&system->model, current_state(self), current_time(self));
    const double span =
        plan->fixed > 0 ? plan->fixed : 0.01 * plan_time_unit(plan, current_model(self), &scales);
    const Status status = stepper_start(system, span, &self->error);
    if (status == STATUS_RETRY)
        error_prefix(&self->error, "found no flow to start from at t = %g", current_time(self));
    TRY(status);
    self->run.restart = false;
    self->estimated = false;
    return check_rigid_body_multipliers(self, current_state(self));
}

static Status check_count(Simulation *self, const Plan *plan, double interval, const Expr *key) {
    const double count = interval > 0 ? (plan->until - plan->start) / interval : 0;
    if (count > 1e9)
        return FAIL_AT(&self->error, expr_source(key),
                       "that would take %.3g steps, and the limit is 1e9; make it longer", count);
    return STATUS_OK;
}

/* Tell the solver what it must know of the stage. */
static void set_up_steps(Simulation *self, const Plan *plan) {
    self->setup.blends_bdf3 = plan->fixed == 0 && problem_has_inertia(&self->spec->problem);
    self->setup.pace = simulation_pace(self);
}

/* The boundaries' velocities count, although the state does not have them yet. */
static Status find_first_pace(Simulation *self, const Plan *plan) {
    System *system = self->system;
    system_copy(system, system->trial, current_state(self));
    TRY(system_impose(system, current_time(self), system->trial, &self->error));
    accuracy_set_memory(self, system->trial);
    set_up_steps(self, plan);
    return STATUS_OK;
}

static Status begin(Simulation *self) {
    self->run.start = current_time(self);
    const Plan plan = plan_of(self);
    if (plan.until <= plan.start)
        return FAIL_AT(&self->error, expr_source(current_stage(self)->until),
                       "the stage starts at t = %g, so it must end later", plan.start);
    TRY(check_count(self, &plan, plan.fixed, current_stage(self)->step));
    TRY(check_count(self, &plan, plan.every, self->spec->output.every));
    TRY(find_first_pace(self, &plan));
    TRY(pilot_choose_mesh(self));
    TRY(start_afresh(self, &plan));
    const Scales scales = scales_of(current_model(self), current_state(self), plan.start);
    self->run.proposed_step =
        plan.fixed > 0 ? plan.fixed
                       : sqrt(plan.tolerance) * plan_time_unit(&plan, current_model(self), &scales);
    return STATUS_OK;
}

/* The factor by which the trial step could change and just meet the tolerance. Velocities may jump,
 * as when a valve opens, so their error cuts a step only until a jump does no harm. */
static double step_allowance(Simulation *self, const Plan *plan, const StepError *error,
                             double step) {
    const Scales scales =
        scales_of(current_model(self), self->system->trial, current_time(self) + step);
    const double unit =
        fmax(error->speed, 0.1 * self->run.speed) + 3e-4 * scales.capillary + 1e-6 * scales.drive;
    const double harmless =
        10 * plan->tolerance * plan_time_unit(plan, current_model(self), &scales);
    const double power = 1.0 / error->order;
    const double by_velocity = pow(plan->tolerance * unit / error->velocity, power);
    return fmin(pow(plan->tolerance / error->surface, power),
                isnan(by_velocity) ? INFINITY : fmax(by_velocity, harmless / step));
}

/* A given step is cut only for a cusp, whose small cells a rough prediction would tangle. */
static double fixed_allowance(const Simulation *self, const StepError *error) {
    const double cusp_tolerance = 1e-4;
    return cusps_are_regularised(current_model(self))
               ? pow(cusp_tolerance / error->surface, 1.0 / error->order)
               : INFINITY;
}

static void accept(Simulation *self, const Plan *plan, double t, double allowance) {
    RunState *run = &self->run;
    const double step = t - current_time(self);
    self->findings.wants_frame = plan_passes_frame(plan, current_time(self), t);
    stepper_accept(self->system, t);
    self->estimated = false;
    if (plan->fixed > 0) {
        run->proposed_step = fmin(plan->fixed, fmin(0.85 * allowance, max_growth) * step);
        return;
    }
    /* A step that stays the same keeps its factors. */
    const double proposed_step = step * fmin(0.85 * allowance, max_growth);
    if (proposed_step < run->proposed_step || proposed_step > 1.15 * run->proposed_step)
        run->proposed_step = proposed_step;
    run->proposed_step =
        fmin(run->proposed_step,
             plan->every > 0 ? plan->every : (plan->until - plan->start) / FEWEST_STEPS);
}

/* Drop the trial step, and prepare the mesh for the flow that it has shown. */
static Status meet_new_flow(Simulation *self, const Plan *plan) {
    accuracy_set_memory(self, self->system->trial);
    set_up_steps(self, plan);
    TRY(pilot_choose_mesh(self));
    return STATUS_RETRY;
}

/* STATUS_RETRY leaves a shorter proposed step. *solved tells a step that was only too inaccurate.
 */
static Status attempt(Simulation *self, const Plan *plan, bool *solved) {
    if (self->run.restart)
        TRY(start_afresh(self, plan));
    double t = plan_next_time(plan, current_time(self), self->run.proposed_step);
    if (plan->fixed == 0) {
        TRY(forcing_prepare(&self->forcing, self->spec, plan->start, plan->until, &self->error));
        t = forcing_limit(&self->forcing, current_time(self), t);
    }
    const double step = t - current_time(self);
    StepError error;
    Status status = stepper_try(self->system, t, &error, &self->error);
    bool clear = false;
    if (status == STATUS_OK)
        status = check_trial(self, self->system->trial, &clear);
    *solved = status == STATUS_OK;
    if (status == STATUS_RETRY)
        self->run.proposed_step = step / 2;
    TRY(status);
    const double allowance =
        plan->fixed > 0 ? fixed_allowance(self, &error) : step_allowance(self, plan, &error, step);
    if (allowance < 0.9) {
        self->run.proposed_step = step * fmax(0.8 * allowance, 0.1);
        return FAIL(&self->error, STATUS_RETRY, "no step meets the tolerance");
    }
    TRY(check_rigid_body_multipliers(self, self->system->trial));
    if (pilot_is_due(self, t, error.speed))
        return meet_new_flow(self, plan);
    self->run.speed = fmax(self->run.speed, error.speed);
    self->clear = clear;
    accept(self, plan, t, allowance);
    return accuracy_record(self, step);
}

static Status give_up(Simulation *self) {
    enum { NEARLY = 10 }; /* so close to a contact, that is the cause */
    TRY(check_contact(self, NEARLY));
    error_prefix(&self->error, "cannot step past t = %g, even with a step of %g%s",
                 current_time(self), self->run.proposed_step,
                 mesh_can_be_remade(self) ? ""
                                          : " (quadrilaterals cannot be remeshed; "
                                            "shapes give triangles, which can)");
    diagnose_failed_step(self);
    return STATUS_FAILED;
}

static void warn_of_cusps(Simulation *self) {
    if (cusps_are_regularised(current_model(self)))
        simulation_warn(
            self, "a surface forms a cusp, whose tip is kept round at about 0.3%% of the body's "
                  "size. That shortens the tip, and hardly changes the rest; a higher "
                  "mesh.resolution lets it grow sharper, and mesh.cusps: resolve never rounds it");
}

/* A tremor of the mesh looks like an error that no shorter step cures. It lives in the history. */
static Status break_any_stall(Simulation *self, const Plan *plan) {
    const RunState *run = &self->run;
    const double share = run->proposed_step / (current_time(self) - plan->start);
    const bool stalls =
        (share < 1e-5 && run->since_adapt >= 60) || (share < 1e-8 && run->since_adapt >= 4);
    if (plan->fixed > 0 || !system_moves(self->system) || !mesh_can_be_remade(self) || !stalls)
        return STATUS_OK;
    self->run.restart = true;
    const Status status = remesh(self);
    return status == STATUS_RETRY ? STATUS_OK : status;
}

/* On failure the step is cut first, and the mesh is renewed next. */
static Status take_step(Simulation *self) {
    const Plan plan = plan_of(self);
    set_up_steps(self, &plan);
    const bool is_clear = self->clear && self->run.step > 1 && !self->run.restart;
    TRY(is_clear ? check_vanishing(self) : check_contact(self, 1));
    warn_of_cusps(self);
    TRY(break_any_stall(self, &plan));
    TRY(remesh_if_due(self));
    const double shortest = 1e-11 * fmax(current_time(self), 1e-3 * (plan.until - plan.start));
    const double first_proposal = self->run.proposed_step;
    if (first_proposal <= shortest)
        error_set(&self->error, "no step meets the tolerance");
    bool may_remesh = system_moves(self->system) && mesh_can_be_remade(self);
    for (int tries = 0, failures = 0; tries < MAX_FAILURES && self->run.proposed_step > shortest;
         tries++) {
        bool solved = false;
        Status status = attempt(self, &plan, &solved);
        if (status != STATUS_RETRY)
            return status;
        failures += !solved;
        if (may_remesh &&
            (failures == 2 || (tries >= 3 && self->run.proposed_step < first_proposal / 100))) {
            may_remesh = false;
            status = remesh(self);
        }
        if (status != STATUS_OK && status != STATUS_RETRY)
            return status;
    }
    return give_up(self);
}

static Status advance(Simulation *self) {
    return self->run.step == 0 ? begin(self) : take_step(self);
}

static double done(const Simulation *self) {
    const Plan plan = plan_of(self);
    const double t = current_time(self);
    return t >= plan.until ? 1 : fmin((t - plan.start) / (plan.until - plan.start), 1 - 1e-9);
}

const StageRunner transient_runner = {advance, done};
