/* Following a branch of steady states: the length of each step, folds, and the end. */
#include "simulation/adapting/remeshing.h"
#include "simulation/checks/gaps.h"
#include "simulation/checks/multipliers.h"
#include "simulation/drawing.h"
#include "simulation/stages/steady.h"
#include "solve/arclength.h"

enum { MAX_POINTS = 2000, MAX_FOLD_TRIES = 20 };

/* In the units of solve/arclength.h. */
static const double first_step = 0.03, longest_step = 0.08, shortest_step = 1e-8;
static const double flat_slope = 1e-6;

typedef struct {
    Arena arena;
    Simulation *simulation;
    Branch branch;
    BranchPoint here, next;
    double *drawn_volume; /* of each body, here */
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
        status = drawing_follow(self, &moved);
    TRY(status == STATUS_BAD_INPUT ? STATUS_RETRY : status);
    for (int b = 0; b < model->bodies.count; b++)
        if (body_keeps_volume(&model->bodies.body[b]))
            body_dofs(model, state, b)[DOF_VOLUME] =
                body_dofs(model, current_state(self), b)[DOF_VOLUME] *
                (drawing_volume(self, b) / follower->drawn_volume[b]);
    self->run.reshaped |= moved;
    if (self->run.reshaped) /* walls that go back are rounded differently */
        simulation_allow_cancel(self, false);
    return self->run.reshaped ? system_relax(self->system, state, error) : STATUS_OK;
}

static double parameter_value(const Simulation *self) {
    return scope_parameter(self->spec->scope, current_stage(self)->parameter);
}

static Status find_tangent(Simulation *self, Follower *follower) {
    const Model *model = current_model(self);
    RunState *run = &self->run;
    arena_release(&follower->arena);
    *follower = (Follower){.simulation = self,
                           .branch = {set_parameter, follower, steady_instant(self),
                                      run->goal - run->start, run->speed},
                           .here = {parameter_value(self), run->slope, NULL}};
    follower->here.direction = NEW(&follower->arena, double, system_size(self->system));
    follower->next.direction = NEW(&follower->arena, double, system_size(self->system));
    follower->drawn_volume = NEW(&follower->arena, double, model->bodies.count);
    if (follower->arena.failed)
        return FAIL_MEMORY(&self->error);
    for (int b = 0; b < model->bodies.count; b++)
        follower->drawn_volume[b] = drawing_volume(self, b);
    TRY(arclength_tangent(self->system, &follower->branch, &follower->here, &self->error));
    run->speed = follower->branch.speed;
    return STATUS_OK;
}

static Status reach(Follower *follower, double distance, bool exact, double *turn) {
    Simulation *self = follower->simulation;
    const Status status = arclength_step(self->system, &follower->branch, &follower->here, distance,
                                         exact, &follower->next, turn, &self->error);
    TRY(status == STATUS_BAD_INPUT ? STATUS_RETRY : status);
    return check_crossing(self, self->system->trial);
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

static Status try_step(Follower *follower) {
    Simulation *self = follower->simulation;
    RunState *run = &self->run;
    const BranchPoint *here = &follower->here, *next = &follower->next;
    const double left = run->goal - here->value;
    const double to_goal = left / (here->slope * fabs(follower->branch.range));
    double distance = run->proposed_step, turn = 0;
    const bool lands = to_goal > 0 && to_goal < 1.2 * distance;
    TRY(lands ? land_on_goal(follower, to_goal, &turn) : reach(follower, distance, false, &turn));
    if (turn < 0.9)
        return FAIL(&self->error, STATUS_RETRY, "the branch turns too sharply");
    self->findings.at_fold = !lands && next->slope * run->onward < 0;
    if (self->findings.at_fold)
        TRY(locate_fold(follower, &distance));
    if ((next->value - run->goal) * left > 0) {
        self->findings.at_fold = false;
        TRY(land_on_goal(follower, distance * left / (next->value - here->value), &turn));
    }
    if (turn > 0.99)
        run->proposed_step = fmin(1.5 * run->proposed_step, fmax(run->proposed_step, longest_step));
    return STATUS_OK;
}

/* Undo a failed step's parameter and walls. */
static Status go_back(Follower *follower) {
    Simulation *self = follower->simulation;
    bool moved = false;
    scope_override(self->spec->scope, current_stage(self)->parameter, follower->here.value);
    return drawing_follow(self, &moved);
}

static Status find_next_point(Simulation *self, Follower *follower) {
    RunState *run = &self->run;
    TRY(find_tangent(self, follower));
    const Expr *first = current_stage(self)->step;
    if (run->step == 1 && first)
        run->proposed_step =
            fabs(expr_value(first) / (follower->here.slope * follower->branch.range));
    for (int failures = 1; run->proposed_step > shortest_step; failures++) {
        Status status = try_step(follower);
        const bool drifts = status == STATUS_OK &&
                            check_centroid_multipliers(self, self->system->trial) != STATUS_OK;
        if (status != STATUS_RETRY && !drifts)
            return status;
        TRY(go_back(follower));
        if (drifts || failures == 3)
            simulation_allow_cancel(self, false);
        run->fixes_centroids &= !drifts;
        run->proposed_step /= 2;
        status = failures == 3 && mesh_can_be_remade(self) ? remesh(self) : STATUS_RETRY;
        if (status == STATUS_OK || drifts)
            status = find_tangent(self, follower);
        if (status != STATUS_OK && (status != STATUS_RETRY || drifts || failures == 3))
            return status;
    }
    return STATUS_RETRY;
}

static Status take_step(Simulation *self) {
    RunState *run = &self->run;
    const int parameter = current_stage(self)->parameter;
    const char *name = scope_parameter_name(self->spec->scope, parameter);
    if (run->step > MAX_POINTS)
        return FAIL(&self->error, STATUS_FAILED,
                    "the branch has not reached %s = %g in %d points; end it with stop_when", name,
                    run->goal, MAX_POINTS);
    TRY(check_contact(self, 1));
    const int remeshes = run->remeshes;
    TRY(remesh_if_due(self));
    /* Only a step that would be repeated to the bit may be abandoned. */
    simulation_allow_cancel(self, run->remeshes == remeshes && !run->reshaped);
    Follower follower = {0};
    const double value = parameter_value(self);
    system_copy(self->system, self->system->predicted, current_state(self));
    const Status status = find_next_point(self, &follower);
    simulation_allow_cancel(self, false);
    if (status == STATUS_CANCELLED) {
        scope_override(self->spec->scope, parameter, value);
        system_copy(self->system, current_state(self), self->system->predicted);
    }
    if (status == STATUS_OK) {
        arclength_accept(self->system, &follower.next);
        self->standing[parameter] = follower.next.value;
        run->slope = follower.next.slope;
        run->onward *= self->findings.at_fold ? -1 : 1;
    }
    arena_release(&follower.arena);
    if (status == STATUS_RETRY)
        error_prefix(&self->error, "cannot follow the branch past %s = %g", name, value);
    return status == STATUS_OK ? check_rigid_body_multipliers(self, current_state(self)) : status;
}

static Status advance(Simulation *self) {
    RunState *run = &self->run;
    self->findings.wants_frame = true;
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
