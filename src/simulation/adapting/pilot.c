/* What a coarse mesh loses in the first steps, such as the momentum of a boundary layer that it
 * makes too thick, no later mesh brings back. So before a flow begins, one long step
 * shows the flow to come. The mesh is adapted to it, and the step is dropped. */
#include "simulation/adapting/pilot.h"

#include "physics/scales.h"
#include "simulation/adapting/adaptation.h"
#include "simulation/adapting/remeshing.h"
#include "simulation/adapting/wall_rules.h"
#include "simulation/first_state.h"
#include "solve/newton.h"

enum { MAX_MESHES = 5 };

/* The step, as a share of the time in which the flow changes much. One that fails is divided,
 * unless it is so short that it would show only the start's singularities. */
static const double pilot_share = 0.5, shortest_share = 0.03, retreat = 4;

/* A sudden start has layers that are too thin for any mesh, and that leave no trace. For this share
 * of the pilot step, its errors stand in for theirs. */
static const double trusted_share = 0.4;

/* A flow begins within a stage when one step multiplies the highest speed so far by this. */
static const double onset_leap = 10, rounding = 1e-6;

static Status try_step(Simulation *self, double step) {
    System *system = self->system;
    const Instant instant = {
        .t = current_time(self) + step, .rate = 1 / step, .origin = current_state(self)};
    system_copy(system, system->trial, current_state(self));
    TRY(newton_solve(system, &instant, NEWTON_LOOSE, system->trial, &self->error));
    return simulation_estimate_state(self, system->trial, instant.t);
}

/* Leaves the errors in the estimator, and the step that succeeded. */
static Status take_step(Simulation *self, double *step) {
    Status status = try_step(self, *step);
    while (status == STATUS_RETRY && *step > shortest_share * self->run.errors.memory) {
        *step /= retreat;
        status = try_step(self, *step);
    }
    return status;
}

static bool walls_need_cells(Simulation *self) {
    Arena arena = {0};
    MeshRules rules;
    const bool needed = wall_rules_add(&arena, self, &rules);
    self->arena.failed |= arena.failed;
    arena_release(&arena);
    return needed;
}

static Status adapt_to_pilot(Simulation *self) {
    const bool as_drawn = first_state_is_intact(self);
    double step = pilot_share * self->run.errors.memory;
    self->run.restart = true;
    self->system->history.count = 1;
    if (walls_need_cells(self))
        TRY(remesh_for(self, NULL, as_drawn));
    for (int mesh = 1;; mesh++) {
        TRY(take_step(self, &step));
        const Accuracy accuracy = {self->estimator.energy.error, self->estimate.dissipation};
        if (mesh == MAX_MESHES || !adaptation_is_needed(self, &accuracy))
            break;
        TRY(remesh_for(self, &accuracy, as_drawn));
    }
    accuracy_foresee(self, step);
    return STATUS_OK;
}

Status pilot_choose_mesh(Simulation *self) {
    if (!adaptation_is_automatic(self))
        return STATUS_OK;
    ErrorRecord *record = &self->run.errors;
    record->foreseen = 0;
    const Status status = adapt_to_pilot(self);
    record->foreseen = current_time(self) + trusted_share * pilot_share * record->memory;
    /* A fault of the input is for the stage to report, if and when it gets there. */
    return status == STATUS_RETRY || status == STATUS_BAD_INPUT ? STATUS_OK : status;
}

bool pilot_is_due(const Simulation *self, double t, double speed) {
    if (!adaptation_is_automatic(self) || t <= self->run.errors.foreseen ||
        speed <= onset_leap * self->run.speed)
        return false;
    return speed > rounding * scales_of(current_model(self), self->system->trial, t).drive;
}
