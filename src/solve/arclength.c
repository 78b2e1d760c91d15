#include "solve/arclength.h"

#include "physics/scales.h"
#include "solve/newton.h"
#include "solve/norm.h"

#include <string.h>

enum { MAX_CORRECTIONS = 12 };
static const double behind = 1e-3; /* the distance to the level behind */
static const double tolerance = 1e-7;

/* Lengths along the branch count velocities and surfaces, in a way that no mesh changes much. */
static double branch_dot(const System *system, const Branch *branch, const double *a,
                         const double *b) {
    const Numbering *numbering = &system->numbering;
    double sums[UNKNOWN_GLOBAL + 1] = {0};
    for (int i = 0; i < numbering->count; i++)
        sums[numbering->kind[i]] += a[i] * b[i] / numbering->kind_count[numbering->kind[i]];
    const double length = system->model.length;
    return (branch->speed > 0 ? sums[UNKNOWN_VELOCITY] / (branch->speed * branch->speed) : 0) +
           sums[UNKNOWN_SURFACE] / (length * length);
}

static Status place(System *system, const Branch *branch, double value, double *state,
                    Error *error) {
    TRY(branch->set(branch->data, value, state, error));
    return system_prepare(system, &branch->instant, state, error);
}

/* Factor the Jacobian, and find the derivative of the unknowns by the parameter. That of the
 * residual is a difference, since the parameter may be in any expression. No iteration
 * corrects the result, so it is refined. Leaves the state's residual. */
static Status linearise(System *system, const Branch *branch, double value, double *state,
                        double *derivative, Error *error) {
    const double step = copysign(1e-7 * fmax(fabs(branch->range), fabs(value)), branch->range);
    for (int side = 1; side >= 0; side--) {
        system_copy(system, system->previous, state);
        TRY(place(system, branch, value + side * step, system->previous, error));
        TRY(system_assemble(system, &branch->instant, system->previous, false, error));
        for (int i = 0; i < system_size(system); i++)
            derivative[i] =
                side ? system->residual[i] : (system->residual[i] - derivative[i]) / step;
    }
    TRY(system_prepare(system, &branch->instant, state, error));
    TRY(system_assemble(system, &branch->instant, state, true, error));
    TRY(system_factor(system, error));
    return direct_solve_refined(system->direct, derivative, error);
}

/* Turn a derivative by the parameter into a unit tangent, in the sense of another. Returns the
 * cosine between them. */
static double normalise(const System *system, const Branch *branch, const BranchPoint *sense,
                        BranchPoint *point) {
    const double range = fabs(branch->range);
    const double dot =
        branch_dot(system, branch, sense->direction, point->direction) + sense->slope / range;
    const double factor =
        copysign(1, dot) /
        sqrt(branch_dot(system, branch, point->direction, point->direction) + 1 / (range * range));
    for (int i = 0; i < system_size(system); i++)
        point->direction[i] *= factor;
    point->slope = factor / range;
    return dot * factor;
}

/* The change of unknowns from the level behind to the current point, per unit of distance. */
static void recall_direction(const System *system, double *direction) {
    const Model *model = &system->model;
    const History *history = &system->history;
    memset(direction, 0, (size_t)system_size(system) * sizeof *direction);
    for (int dof = 0; dof < model->space.first_pressure && history->count > 1; dof++) {
        const int position = dof - model->space.first_position;
        const AffineConstraint *constraint = &system->numbering.constraints[dof];
        for (int k = 0; k < 2; k++)
            if (constraint->unknown[k] != NONE &&
                (position < 0 || constraint->unknown[k] == system->numbering.surface[position / 2]))
                direction[constraint->unknown[k]] +=
                    constraint->weight[k] * (history->level[0][dof] - history->level[1][dof]) /
                    behind;
    }
}

Status arclength_tangent(System *system, Branch *branch, BranchPoint *point, Error *error) {
    double *state = system->history.level[0];
    TRY(linearise(system, branch, point->value, state, point->direction, error));
    const Scales scales = scales_of(&system->model, state, branch->instant.t);
    branch->speed = fmax(branch->speed, fmax(scales.speed, 0.01 * scales.capillary));
    for (int i = 0; i < system_size(system) && system->history.count == 1; i++)
        if (system->numbering.kind[i] == UNKNOWN_VELOCITY)
            branch->speed = fmax(branch->speed, fabs(branch->range * point->direction[i]));
    const BranchPoint sense = {.slope = point->slope, .direction = system->step};
    recall_direction(system, sense.direction);
    normalise(system, branch, &sense, point);
    return STATUS_OK;
}

/* One of Newton's corrections, square to the tangent, by block elimination. */
static Status correct(System *system, const Branch *branch, const BranchPoint *from, bool exact,
                      BranchPoint *to, double *size, Error *error) {
    double *state = system->trial, *change = system->residual;
    watch_tell(&system->setup->watch, "correction %d along the branch, %d unknowns",
               system->iterations + 1, system_size(system));
    TRY(linearise(system, branch, to->value, state, to->direction, error));
    TRY(system_solve(system, change, error));
    const double shift = exact ? 0
                               : -branch_dot(system, branch, from->direction, change) /
                                     (branch_dot(system, branch, from->direction, to->direction) +
                                      from->slope / fabs(branch->range));
    for (int i = 0; i < system_size(system); i++)
        change[i] += shift * to->direction[i];
    const bool far = norm_displacement(system, state, change) > 0.01;
    system_advance(system, 1, change, state);
    norm_set_weights(system, state, branch->instant.t);
    *size = norm_of(system, change) + fabs(shift / branch->range);
    to->value += shift;
    system->iterations++;
    TRY(branch->set(branch->data, to->value, state, error));
    return far ? system_relax(system, state, error) : STATUS_OK;
}

Status arclength_step(System *system, const Branch *branch, const BranchPoint *from,
                      double distance, bool exact, BranchPoint *to, double *turn, Error *error) {
    double *state = system->trial;
    system_copy(system, state, system->history.level[0]);
    TRY(place(system, branch, from->value, state, error));
    system_advance(system, distance, from->direction, state);
    if (!exact)
        to->value = from->value + distance * from->slope * fabs(branch->range);
    TRY(branch->set(branch->data, to->value, state, error));
    if (system_moves(system))
        TRY(system_relax(system, state, error));
    double size = INFINITY, smallest = INFINITY;
    for (int k = 0; !(size < tolerance); k++) {
        if (k == MAX_CORRECTIONS || !(size <= 10 * smallest))
            return FAIL(error, STATUS_RETRY, "Newton's method does not converge");
        smallest = fmin(smallest, size);
        TRY(correct(system, branch, from, exact, to, &size, error));
    }
    *turn = normalise(system, branch, from, to);
    TRY(system_prepare(system, &branch->instant, state, error));
    return newton_finish(system, &branch->instant, state, error);
}

void arclength_accept(System *system, const BranchPoint *point) {
    History *history = &system->history;
    system_copy(system, history->level[0], system->trial);
    system_copy(system, history->level[1], system->trial);
    system_advance(system, -behind, point->direction, history->level[1]);
    history->t[1] = history->t[0];
    history->count = 2;
}
