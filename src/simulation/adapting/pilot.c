/* What a coarse mesh loses in the first steps, such as the momentum of a boundary layer that it
 * makes too thick, no later mesh brings back. So before a flow begins, one long step
 * shows the flow to come. The mesh is adapted to it, and the step is dropped. */
#include "simulation/adapting/pilot.h"

#include "simulation/adapting/wall_rules.h"
#include "simulation/first_state.h"
#include "solve/active_set.h"

enum { MAX_MESHES = 5 };

/* The step, as a share of the time in which the flow changes much. One that fails is divided,
 * unless it is so short that it would show only the start's singularities. */
static const double pilot_share = 0.5, shortest_share = 0.03, step_cut = 4;

/* A sudden start has layers that are too thin for any mesh, and that leave no trace. For this share
 * of the pilot step, its errors stand in for theirs. */
static const double trusted_share = 0.4;

/* A flow begins within a stage when one step multiplies the highest speed so far by this. */
static const double onset_leap = 10, rounding = 1e-6;

static Status solve_step(ErrorControl *control, System *system, double step, Error *error) {
    const Instant instant = {
        .t = newest_time(system) + step, .rate = 1 / step, .origin = newest_state(system)};
    system_copy(system, system->trial, newest_state(system));
    hysteresis_anchor(&system->model, newest_state(system), newest_time(system));
    if (system->model.walls) {
        TRY(system_set_time(system, instant.t, error));
        TRY(system_relax(system, system->trial, error));
    }
    TRY(active_set_solve(system, &instant, NEWTON_LOOSE, system->trial, error));
    return accuracy_estimate_state(control, system, system->trial, instant.t,
                                   control->record.memory, error);
}

static Status try_step(ErrorControl *control, System *system, double step, Error *error) {
    const Status status = solve_step(control, system, step, error);
    TRY(system_set_time(system, newest_time(system), error));
    return status;
}

/* Leaves the errors in the estimator, and the step that succeeded. */
static Status take_step(ErrorControl *control, System *system, double *step, Error *error) {
    Status status = try_step(control, system, *step, error);
    while (status == STATUS_RETRY && *step > shortest_share * control->record.memory) {
        *step /= step_cut;
        status = try_step(control, system, *step, error);
    }
    return status;
}

static Status adapt_to_walls(const Remesher *remesher, bool as_drawn) {
    const Adaptation adaptation = remesher_adaptation(remesher);
    Arena arena = {0};
    MeshRules rules;
    const bool needed = wall_rules_add(&arena, &adaptation, &rules);
    const Status status = arena.failed ? FAIL_MEMORY(remesher->error) : STATUS_OK;
    arena_release(&arena);
    return needed ? remesh_for(remesher, &adaptation, NULL, as_drawn, REMESH_PILOT) : status;
}

/* An input that varies may have changed the flow, or stopped it, by the end of a long step. One
 * that jumps at once is only the start of the flow. */
static double first_step(const ErrorRecord *record, const Forcing *forcing, double t) {
    return forcing_limit(forcing, t + shortest_share * record->memory,
                         t + pilot_share * record->memory) -
           t;
}

static Status adapt_to_pilot(const Remesher *remesher, double step) {
    ErrorControl *control = remesher->control;
    const bool as_drawn = first_state_is_intact(remesher->spec, remesher->run, *remesher->system);
    remesher->run->restart = true;
    (*remesher->system)->history.count = 1;
    TRY(adapt_to_walls(remesher, as_drawn));
    for (int mesh = 1;; mesh++) {
        TRY(take_step(control, *remesher->system, &step, remesher->error));
        const Adaptation adaptation = remesher_adaptation(remesher);
        const Accuracy accuracy = {control->estimator.energy.error, control->estimate.dissipation};
        if (mesh == MAX_MESHES || !adaptation_is_needed(&adaptation, &accuracy))
            break;
        TRY(remesh_for(remesher, &adaptation, &accuracy, as_drawn, REMESH_PILOT));
    }
    accuracy_foresee(control, *remesher->system, step);
    return STATUS_OK;
}

Status pilot_choose_mesh(const Remesher *remesher, const Forcing *forcing) {
    const Adaptation adaptation = remesher_adaptation(remesher);
    if (!adaptation_is_automatic(&adaptation))
        return STATUS_OK;
    ErrorRecord *record = &remesher->control->record;
    record->foreseen = 0;
    const double t = newest_time(*remesher->system), step = first_step(record, forcing, t);
    const Status status = adapt_to_pilot(remesher, step);
    record->foreseen = t + trusted_share * step;
    /* A fault of the input is for the stage to report, if and when it gets there. */
    return status == STATUS_RETRY || status == STATUS_BAD_INPUT ? STATUS_OK : status;
}

bool pilot_is_due(const Adaptation *adaptation, double t, double speed, double highest_speed) {
    const System *system = adaptation->system;
    if (!adaptation_is_automatic(adaptation) || t <= adaptation->control->record.foreseen ||
        speed <= onset_leap * highest_speed)
        return false;
    return speed > rounding * scales_of(&system->model, system->trial, t).drive;
}
