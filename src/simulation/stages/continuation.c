/* Following a branch of steady states: the length of each step, folds, and the end. */
#include "simulation/checks/multipliers.h"
#include "simulation/checks/wetting.h"
#include "simulation/parameters.h"
#include "simulation/stages/kinks.h"
#include "simulation/stages/stage.h"
#include "simulation/stages/steady_attempt.h"
#include "solve/active_set.h"
#include "solve/arclength.h"

/* A branch that is still short of its goal then is closed, or goes to infinity. */
enum { MAX_POINTS = 2000 };

/* In the units of solve/arclength.h, where the parameter's range is 1. The longest gives a plot
 * enough points, and below the shortest a step is lost in the corrector's tolerance. */
static const double first_step = 0.03, longest_step = 0.08, shortest_step = 1e-8;

/* Cosines between successive tangents. After a turn of more than 26 degrees the corrector may have
 * jumped to another branch. Below 8 degrees the step can grow. */
static const double sharp_turn = 0.9, gentle_turn = 0.99;
static const double step_growth = 1.5, step_cut = 2;

/* A step is stretched by up to this factor to land on the goal, so that the last is no sliver. */
static const double landing_stretch = 1.2;

/* The parameter at a fold errs by the square of the slope that is left. */
enum { MAX_FOLD_TRIES = 20 };
static const double flat_slope = 1e-6;

/* The secant method needs a few tries to end a step at a kink. */
enum { MAX_KINK_TRIES = 20 };

typedef struct {
    Arena arena;
    Simulation *simulation;
    Branch branch;
    BranchPoint here, next;
    double *drawn_volume; /* of each body, here */
    double event;         /* see KinkSigns; here */
    Rejection cause;      /* of the latest failure */
    bool jumps;           /* the next point is on another branch, and is still to be solved for */
} Follower;

/* A body keeps the share that it has of the volume that the case draws for it. */
static Status set_parameter(void *data, double value, double *state, Error *error) {
    const Follower *follower = data;
    Simulation *self = follower->simulation;
    const Model *model = current_model(self);
    bool moved = false;
    scope_override(self->spec->scope, current_stage(self)->parameter, value);
    Status status = case_check_values(self->spec, error);
    if (status == STATUS_OK)
        status = parameters_redraw(self, &moved);
    TRY(status == STATUS_BAD_INPUT ? STATUS_RETRY : status);
    for (int b = 0; b < model->bodies.count; b++)
        model_scale_body(model, b,
                         drawing_volume(&self->drawing, model, b) / follower->drawn_volume[b],
                         current_state(self), state);
    self->run.reshaped |= moved;
    if (self->run.reshaped) /* walls that go back are rounded differently */
        simulation_allow_cancel(self, false);
    return self->run.reshaped ? system_relax(self->system, state, error) : STATUS_OK;
}

static double parameter_value(const Simulation *self) {
    return scope_parameter(self->spec->scope, current_stage(self)->parameter);
}

static Status measure_kinks(Follower *follower, double *state, KinkSigns *signs) {
    Simulation *self = follower->simulation;
    return kink_measure(self->system, &self->drawing.layout, &follower->branch.instant, state,
                        signs, &self->error);
}

static Status find_tangent(Simulation *self, Follower *follower) {
    const Model *model = current_model(self);
    RunState *run = &self->run;
    arena_release(&follower->arena);
    *follower = (Follower){.simulation = self,
                           .branch = {set_parameter, follower,
                                      steady_instant(self->system, run->fixes_centroids),
                                      run->goal - run->start, run->speed},
                           .here = {parameter_value(self), run->slope, NULL}};
    follower->here.direction = NEW(&follower->arena, double, system_size(self->system));
    follower->next.direction = NEW(&follower->arena, double, system_size(self->system));
    follower->drawn_volume = NEW(&follower->arena, double, model->bodies.count);
    if (follower->arena.failed)
        return FAIL_MEMORY(&self->error);
    for (int b = 0; b < model->bodies.count; b++)
        follower->drawn_volume[b] = drawing_volume(&self->drawing, model, b);
    hysteresis_anchor(&self->system->model, current_state(self), current_time(self));
    KinkSigns signs;
    TRY(measure_kinks(follower, current_state(self), &signs));
    follower->event = fmin(signs.event, 0); /* what was due is done, whatever a new mesh shows */
    TRY(arclength_tangent(self->system, &follower->branch, &follower->here, &self->error));
    run->speed = follower->branch.speed;
    return STATUS_OK;
}

static Status reach(Follower *follower, double distance, bool exact, double *turn) {
    Simulation *self = follower->simulation;
    const Surroundings around = simulation_surroundings(self);
    const int inversions = self->setup.profile.inversions;
    const Status status = arclength_step(self->system, &follower->branch, &follower->here, distance,
                                         exact, &follower->next, turn, &self->error);
    follower->cause =
        status == STATUS_OK ? REJECTED_CONTACT : profile_failure(&self->setup.profile, inversions);
    TRY(status == STATUS_BAD_INPUT ? STATUS_RETRY : status);
    return check_crossing(self->system, &around, NULL, &self->error);
}

/* End the step at the first kink in it, by the secant method. A line that has turned round is held
 * from the start of the step, where it has hardly moved. */
static Status stop_at_kink(Follower *follower, double *distance, double *turn) {
    Simulation *self = follower->simulation;
    KinkSigns signs;
    for (int k = 0; k < MAX_KINK_TRIES; k++) {
        TRY(measure_kinks(follower, self->system->trial, &signs));
        if (signs.reversed != NONE || !(signs.event > 1))
            break;
        *distance *= corner_event_share(follower->event, signs.event);
        TRY(reach(follower, *distance, false, turn));
    }
    if (signs.reversed == NONE)
        return STATUS_OK;
    active_set_switch(self->system, signs.reversed, LINE_HOLDS);
    follower->cause = REJECTED_CORNER;
    return FAIL(&self->error, STATUS_RETRY, "a contact line can neither hold nor move");
}

/* The secant method on the slope, kept within its bracket. */
static Status locate_fold(Follower *follower, double *distance) {
    double near = 0, near_slope = follower->here.slope;
    double far = *distance, far_slope = follower->next.slope, turn = 0;
    for (int k = 0;
         k < MAX_FOLD_TRIES && near_slope * far_slope < 0 && fabs(far_slope) > flat_slope; k++) {
        *distance = near + (far - near) * near_slope / (near_slope - far_slope);
        TRY(reach(follower, *distance, false, &turn));
        if (follower->next.slope * far_slope < 0) {
            near = far;
            near_slope = far_slope;
        } else {
            near_slope /= 2; /* the Illinois rule */
        }
        far = *distance;
        far_slope = follower->next.slope;
    }
    return STATUS_OK;
}

static Status land_on_goal(Follower *follower, double distance, double *turn) {
    follower->next.value = follower->simulation->run.goal;
    return reach(follower, distance, true, turn);
}

/* If a wall has turned round at this value, the trial state becomes the guess for a jump to it. */
static Status look_for_jump(Follower *follower, double value) {
    Simulation *self = follower->simulation;
    const int parameter = current_stage(self)->parameter;
    if (!hysteresis_is_present(current_model(self)))
        return STATUS_OK;
    scope_override(self->spec->scope, parameter, value);
    const bool has_turned = kink_wall_has_turned(current_model(self), &follower->branch.instant);
    scope_override(self->spec->scope, parameter, follower->here.value);
    if (!has_turned)
        return STATUS_OK;
    follower->next.value = value;
    system_copy(self->system, self->system->trial, current_state(self));
    TRY(set_parameter(follower, value, self->system->trial, &self->error));
    follower->jumps = true;
    return STATUS_OK;
}

static Status try_step(Follower *follower) {
    Simulation *self = follower->simulation;
    RunState *run = &self->run;
    const BranchPoint *here = &follower->here, *next = &follower->next;
    const double left = run->goal - here->value;
    const double to_goal = left / (here->slope * fabs(follower->branch.range));
    double distance = run->proposed_step, turn = 0;
    const bool lands = to_goal > 0 && to_goal < landing_stretch * distance;
    const double ahead = here->value + distance * here->slope * fabs(follower->branch.range);
    TRY(look_for_jump(follower, lands ? run->goal : ahead));
    if (follower->jumps)
        return STATUS_OK;
    TRY(lands ? land_on_goal(follower, to_goal, &turn) : reach(follower, distance, false, &turn));
    distance = lands ? to_goal : distance;
    TRY(stop_at_kink(follower, &distance, &turn));
    if (turn < sharp_turn) {
        follower->cause = REJECTED_SHARP_TURN;
        return FAIL(&self->error, STATUS_RETRY, "the branch turns too sharply");
    }
    self->stage_output.at_fold = !lands && next->slope * run->onward < 0;
    if (self->stage_output.at_fold)
        TRY(locate_fold(follower, &distance));
    if ((next->value - run->goal) * left > 0) {
        self->stage_output.at_fold = false;
        TRY(land_on_goal(follower, distance * left / (next->value - here->value), &turn));
    }
    if (turn > gentle_turn)
        run->proposed_step =
            fmin(step_growth * run->proposed_step, fmax(run->proposed_step, longest_step));
    return STATUS_OK;
}

/* Undo a failed step's parameter and walls. */
static Status go_back(Follower *follower) {
    Simulation *self = follower->simulation;
    bool moved = false;
    scope_override(self->spec->scope, current_stage(self)->parameter, follower->here.value);
    return parameters_redraw(self, &moved);
}

/* Prepare for a shorter try. A body that drifts is released from its fixed centroid. */
static Status recover(Follower *follower) {
    Simulation *self = follower->simulation;
    self->setup.profile.rejections[follower->cause]++;
    TRY(go_back(follower));
    self->run.proposed_step /= step_cut;
    if (follower->cause != REJECTED_DRIFT && follower->cause != REJECTED_CORNER)
        return STATUS_OK;
    simulation_allow_cancel(self, false);
    self->run.fixes_centroids &= follower->cause != REJECTED_DRIFT;
    return find_tangent(self, follower);
}

/* Beyond a kink the branch goes the way that the line does, which may turn the parameter back. */
static void leave_kink(Simulation *self, Follower *follower, const CornerEvent *event) {
    BranchPoint *here = &follower->here;
    self->system->history.count = 1;
    if (kink_is_undone_by(self->system, &self->drawing.layout, event, here->direction)) {
        for (int i = 0; i < system_size(self->system); i++)
            here->direction[i] *= -1;
        here->slope *= -1;
    }
    self->run.slope = here->slope;
    self->stage_output.at_fold = here->slope * self->run.onward < 0;
}

static Status find_next_point(Simulation *self, Follower *follower, const CornerEvent *event) {
    RunState *run = &self->run;
    TRY(find_tangent(self, follower));
    if (event->end != NONE)
        leave_kink(self, follower, event);
    if (self->stage_output.at_fold) { /* the kink gets a second row, as that of the fold */
        follower->next = follower->here;
        system_copy(self->system, self->system->trial, current_state(self));
        return STATUS_OK;
    }
    const Expr *first = current_stage(self)->step;
    if (run->step == 1 && first)
        run->proposed_step =
            fabs(expr_value(first) / (follower->here.slope * follower->branch.range));
    while (run->proposed_step > shortest_step) {
        const Status status = try_step(follower);
        if (status == STATUS_OK && !follower->jumps &&
            check_centroid_multipliers(self->system, self->system->trial, &self->error) !=
                STATUS_OK)
            follower->cause = REJECTED_DRIFT;
        else if (status != STATUS_RETRY)
            return status;
        TRY(recover(follower));
    }
    return STATUS_RETRY;
}

/* A step that is cancelled goes back to the state `before`. */
static Status go_to_next_point(Simulation *self, const CornerEvent *event, const double *before,
                               bool *jumps) {
    RunState *run = &self->run;
    const int parameter = current_stage(self)->parameter;
    const double value = parameter_value(self);
    Follower follower = {0};
    const Status status = find_next_point(self, &follower, event);
    simulation_allow_cancel(self, false);
    if (status == STATUS_CANCELLED) {
        scope_override(self->spec->scope, parameter, value);
        system_copy(self->system, current_state(self), before);
    }
    if (status == STATUS_OK) {
        arclength_accept(self->system, &follower.next);
        self->lasting[parameter] = follower.next.value;
        run->slope = follower.next.slope;
        run->onward *= self->stage_output.at_fold ? -1 : 1;
    }
    *jumps = follower.jumps;
    arena_release(&follower.arena);
    if (status == STATUS_RETRY)
        error_prefix(&self->error, "cannot follow the branch past %s = %g",
                     scope_parameter_name(self->spec->scope, parameter), value);
    return status;
}

static Status take_kinks(Simulation *self, CornerEvent *event) {
    const Remesher remesher = simulation_remesher(self);
    const Instant instant = steady_instant(self->system, self->run.fixes_centroids);
    TRY(kink_take(&remesher, &self->drawing.layout, &instant, event));
    if (event->end == NONE)
        return STATUS_OK;
    steady_note_centroids(current_model(self), current_state(self));
    const Status status = check_hysteresis(self->system, &self->error);
    if (status != STATUS_OK)
        error_prefix(&self->error, "the branch ends at %s = %g",
                     scope_parameter_name(self->spec->scope, current_stage(self)->parameter),
                     parameter_value(self));
    return status;
}

/* The branch goes on from wherever the line comes to rest. */
static Status jump(Simulation *self, const char *how) {
    const char *name = scope_parameter_name(self->spec->scope, current_stage(self)->parameter);
    const Status status = steady_solve(self);
    if (status == STATUS_OK)
        warnings_add(
            &self->warnings,
            "at %s = %g a contact line jumps %s, so the rows from there on are on another branch",
            name, parameter_value(self), how);
    else if (status == STATUS_RETRY || status == STATUS_FAILED)
        error_prefix(&self->error, "the branch ends at %s = %g, where a contact line jumps %s",
                     name, parameter_value(self), how);
    self->run.slope = self->run.onward;
    self->run.proposed_step = first_step;
    return status;
}

static Status take_step(Simulation *self) {
    const RunState *run = &self->run;
    const Remesher remesher = simulation_remesher(self);
    const Surroundings around = simulation_surroundings(self);
    if (run->step > MAX_POINTS)
        return FAIL(&self->error, STATUS_FAILED,
                    "the branch has not reached %s = %g in %d points; end it with stop_when",
                    scope_parameter_name(self->spec->scope, current_stage(self)->parameter),
                    run->goal, MAX_POINTS);
    TRY(check_contact(self->system, &around, false, &self->error));
    const int remeshes = run->remeshes;
    CornerEvent event;
    TRY(take_kinks(self, &event));
    if (event.jumps)
        return jump(self, "from a corner");
    if (event.end == NONE) /* a state on a new mesh is not solved for, so its forces mean nothing */
        TRY(remesh_if_due(&remesher));
    /* Only a step that would be repeated to the bit may be abandoned. */
    simulation_allow_cancel(self, run->remeshes == remeshes && !run->reshaped &&
                                      !hysteresis_is_present(current_model(self)));
    Arena arena = {0};
    const double *before =
        COPY(&arena, double, current_state(self), current_model(self)->dof_count);
    bool jumps = false;
    const Status status =
        before ? go_to_next_point(self, &event, before, &jumps) : FAIL_MEMORY(&self->error);
    arena_release(&arena);
    TRY(status);
    if (jumps)
        return jump(self, "as its wall starts or turns round");
    return check_rigid_body_multipliers(self->system, current_state(self), &self->error);
}

static Status advance(Simulation *self) {
    RunState *run = &self->run;
    self->stage_output.wants_frame = true;
    if (run->step > 0)
        return take_step(self);
    run->start = parameter_value(self);
    run->goal = expr_value(current_stage(self)->to);
    run->slope = run->onward = run->goal > run->start ? 1 : -1;
    run->proposed_step = first_step;
    return steady_solve(self);
}

static double done(const Simulation *self) {
    return parameter_value(self) == self->run.goal ? 1 : NAN;
}

const StageRunner continuation_runner = {advance, done};
