#include "solve/arclength.h"

#include "physics/scales.h"
#include "solve/newton.h"
#include "solve/norm.h"

enum { MAX_CORRECTIONS = 12 };
static const double behind = 1e-3; /* the distance to the level behind */
static const double tolerance = 1e-7;

/* Lengths along the branch count velocities and surfaces, in a way that no mesh changes much. */
static double branch_dot(const System *system, const Branch *branch, const double *a,
                         const double *b) {
    const Numbering *numbering = &system->numbering;
    double sums[FLOW_FIELDS] = {0};
    for (int i = 0; i < numbering->count; i++)
        if (numbering->field[i] < FLOW_FIELDS)
            sums[numbering->field[i]] +=
                a[i] * b[i] / numbering->count_of_field[numbering->field[i]];
    const double length = system->model.length;
    return (branch->speed > 0 ? sums[FIELD_VELOCITY] / (branch->speed * branch->speed) : 0) +
           sums[FIELD_POSITION] / (length * length);
}

static Status place(System *system, const Branch *branch, double value, double *state,
                    Error *error) {
    TRY(branch->set(branch->data, value, state, error));
    return system_prepare(system, &branch->instant, state, error);
}

/* Minus the derivative of the residual by the parameter. It is a difference, since the parameter
 * may also be in the geometry. `moved` has room for a state. */
static Status difference_residual(System *system, const Branch *branch, double value,
                                  const double *state, double *moved, double *derivative,
                                  Error *error) {
    const double step = copysign(1e-7 * fmax(fabs(branch->range), fabs(value)), branch->range);
    for (int side = 1; side >= 0; side--) {
        system_copy(system, moved, state);
        TRY(place(system, branch, value + side * step, moved, error));
        TRY(system_assemble(system, &branch->instant, moved, false, error));
        for (int i = 0; i < system_size(system); i++)
            derivative[i] =
                side ? system->residual[i] : (system->residual[i] - derivative[i]) / step;
    }
    return STATUS_OK;
}

/* Factor the Jacobian, and find the derivative of the unknowns by the parameter. No iteration
 * corrects the result, so it is refined. Leaves the state's residual. */
static Status linearise(System *system, const Branch *branch, double value, double *state,
                        double *derivative, Error *error) {
    Arena arena = {0};
    double *moved = NEW(&arena, double, system->model.dof_count);
    const Status status =
        moved ? difference_residual(system, branch, value, state, moved, derivative, error)
              : FAIL_MEMORY(error);
    arena_release(&arena);
    TRY(status);
    TRY(system_prepare(system, &branch->instant, state, error));
    TRY(system_assemble(system, &branch->instant, state, true, error));
    TRY(system_factor(system, true, error));
    return system->direct ? direct_solve_refined(system->direct, derivative, error) : STATUS_OK;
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

/* Add one dof's share of the change of unknowns from the level behind to the current point, per
 * unit of distance. Only the unknown `own` counts, unless that is NONE. */
static void recall_dof(const System *system, int dof, int own, double *direction) {
    const AffineConstraint *constraint = &system->numbering.constraints[dof];
    const double change = system->history.level[0][dof] - system->history.level[1][dof];
    for (int k = 0; k < 2; k++)
        if (constraint->unknown[k] != NONE && (own == NONE || constraint->unknown[k] == own))
            direction[constraint->unknown[k]] += constraint->weight[k] * change / behind;
}

/* Of the unknowns that count in lengths. */
static void recall_direction(const System *system, double *direction) {
    const Space *space = &system->model.space;
    const int *surface = system->numbering.surface;
    const FieldDofs *velocity = &space->field[FIELD_VELOCITY];
    for (int dof = velocity->first; dof < velocity->end; dof++)
        recall_dof(system, dof, NONE, direction);
    for (int node = 0; node < system->mesh->node_count; node++)
        for (int c = 0; c < 2 && surface[node] != NONE; c++)
            recall_dof(system, space_dof(space, FIELD_POSITION, node) + c,
                       surface[node] + (system->model.surfaces.role[node] == NODE_JUNCTION ? c : 0),
                       direction);
}

Status arclength_tangent(System *system, Branch *branch, BranchPoint *point, Error *error) {
    double *state = system->history.level[0];
    TRY(linearise(system, branch, point->value, state, point->direction, error));
    const Scales scales = scales_of(&system->model, state, branch->instant.t);
    branch->speed = fmax(branch->speed, fmax(scales.speed, 0.01 * scales.capillary));
    for (int i = 0; i < system_size(system) && system->history.count == 1; i++)
        if (system->numbering.field[i] == FIELD_VELOCITY)
            branch->speed = fmax(branch->speed, fabs(branch->range * point->direction[i]));
    Arena arena = {0};
    const BranchPoint sense = {.slope = point->slope,
                               .direction = NEW(&arena, double, system_size(system))};
    if (!sense.direction)
        return FAIL_MEMORY(error);
    if (system->history.count > 1)
        recall_direction(system, sense.direction);
    normalise(system, branch, &sense, point);
    arena_release(&arena);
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

/* A new mesh gives each level the volumes in its dofs. If the parameter changes those, the level
 * behind needs its own, or the way that the branch came would be lost. */
static void note_volumes_behind(System *system) {
    const Model *model = &system->model;
    double *const *level = system->history.level;
    for (int k = 0; k < 2; k++) {
        const Moments *moments = model_measure(model, level[k]);
        for (int b = 0; b < model->bodies.count; b++)
            body_dofs(model, level[1], b)[DOF_VOLUME] += (k ? 1 : -1) * moments[b].volume;
    }
}

void arclength_accept(System *system, const BranchPoint *point) {
    History *history = &system->history;
    system_copy(system, history->level[0], system->trial);
    system_copy(system, history->level[1], system->trial);
    system_advance(system, -behind, point->direction, history->level[1]);
    note_volumes_behind(system);
    history->t[1] = history->t[0];
    history->count = 2;
}
