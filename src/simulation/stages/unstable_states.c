#include "simulation/stages/unstable_states.h"

#include "adapt/transfer.h"
#include "simulation/adapting/remeshing.h"
#include "simulation/checks/gaps.h"
#include "simulation/stages/pseudo_time.h"
#include "simulation/stages/steady.h"
#include "simulation/stages/steady_attempt.h"

enum { MAX_HOMOTOPY_STEPS = 40 };
static const double most_swelling = 4; /* beyond that, the path leads to infinity */
static const double first_share = 0.25, least_share = 1.0 / 64; /* of the way that is left */

/* Pseudo-time damping, in the flow's own time. Under the first, surfaces only creep, but by enough
 * to be measured. The second holds nothing back. */
static const double stiff_damping = 1e3, soft_damping = 1e-4;

/* Solve for surfaces through which `share` less flows than through the present ones. What still
 * flows is written as damping toward a distant origin, against the way that they creep. */
static Status take_homotopy_step(Simulation *self, Instant instant, double share) {
    System *system = self->system;
    const Model *model = current_model(self);
    const double unit = natural_time(self), reach = (1 - share) * stiff_damping / soft_damping;
    instant.origin = system->origin;
    instant.damping = stiff_damping / unit;
    TRY(attempt_solve(self, &instant, NEWTON_STEADY));
    const Vec2 *x = model_position(model, current_state(self));
    Vec2 *origin = model_position(model, system->origin);
    for (int node = 0; node < model->mesh->node_count; node++)
        origin[node] = vec_step(x[node], reach, vec_sub(origin[node], x[node]));
    instant.damping = share < 1 ? soft_damping / unit : 0;
    system_copy(system, system->trial, current_state(self));
    return attempt_from_origin(self, &instant, NEWTON_LOOSE);
}

/* Newton's homotopy: the flow through the surfaces falls to 0 in the same proportion everywhere.
 * That flow is no real one, so its inertia is left out until the end. */
static Status solve_by_homotopy(Simulation *self) {
    const double inertia = mild_inertia(self, creeping_speed(self));
    Instant instant = steady_instant(self);
    instant.homotopy.inertia_deficit = 1 - inertia;
    const double most_volume = most_swelling * fluid_volume(self);
    double share = first_share;
    for (int step = 0; step < MAX_HOMOTOPY_STEPS && share >= least_share; step++) {
        const Status status = take_homotopy_step(self, instant, share);
        if (status == STATUS_RETRY) {
            share /= 2;
            continue;
        }
        TRY(status);
        if (fluid_volume(self) > most_volume)
            return STATUS_RETRY;
        if (share == 1)
            return inertia < 1 ? attempt_raising_inertia(self, inertia) : attempt_directly(self);
        TRY(attempt_relax_mesh(self));
        TRY(check_contact(self, 1));
        if (mesh_needs_renewal(self))
            TRY(attempt_renew_mesh(self));
        share = fmin(1, 2 * share);
    }
    return STATUS_RETRY;
}

/* A state to come back to. Where the mesh may be replaced meanwhile, it has a system of its own. */
typedef struct {
    System *system;
    double *state;
} Snapshot;

/* Leaves it empty if no second mesh can be made. */
static Status take_snapshot(Simulation *self, Arena *arena, Snapshot *snapshot) {
    if (!mesh_can_be_remade(self)) {
        snapshot->state = COPY(arena, double, current_state(self), current_model(self)->dof_count);
        return snapshot->state ? STATUS_OK : FAIL_MEMORY(&self->error);
    }
    const Status status = transfer_to_new_mesh(self->system, &self->spec->rules, NULL,
                                               &snapshot->system, &self->error);
    return status == STATUS_RETRY ? STATUS_OK : status;
}

/* The system `kept` is not destroyed if it is replaced. */
static Status go_back(Simulation *self, const Snapshot *snapshot, const System *kept) {
    self->system->history.count = 1;
    if (snapshot->state) {
        system_copy(self->system, current_state(self), snapshot->state);
        return STATUS_OK;
    }
    System *fresh = NULL;
    TRY(transfer_to_new_mesh(snapshot->system, &self->spec->rules, NULL, &fresh, &self->error));
    fresh->iterations = self->system->iterations;
    self->system = self->system == kept ? NULL : self->system;
    simulation_adopt(self, fresh);
    return STATUS_OK;
}

static bool has_failed(Status status) {
    return status == STATUS_RETRY || status == STATUS_FAILED;
}

static Status try_other_ways(Simulation *self, Arena *arena, const Snapshot *start,
                             Status failure) {
    Status (*const ways[])(Simulation *) = {solve_against_the_flow, solve_by_homotopy};
    const Error cause = self->error;
    System *failed = self->system;
    const bool had_trouble = failed->has_trouble;
    const Vec2 trouble = failed->trouble;
    Snapshot end = {0};
    if (start->state)
        TRY(take_snapshot(self, arena, &end));
    Status status = failure;
    for (size_t k = 0; k < sizeof ways / sizeof *ways && has_failed(status); k++) {
        status = go_back(self, start, failed);
        status = status == STATUS_OK ? ways[k](self) : status;
    }
    if (!has_failed(status)) {
        system_destroy(self->system == failed ? NULL : failed);
        return status;
    }
    if (self->system != failed)
        simulation_adopt(self, failed);
    if (end.state)
        system_copy(failed, current_state(self), end.state);
    failed->has_trouble = had_trouble;
    failed->trouble = trouble;
    self->error = cause;
    return failure;
}

Status solve_stable_or_not(Simulation *self) {
    Arena arena = {0};
    Snapshot start = {0};
    bool hopeless = false;
    Status status = take_snapshot(self, &arena, &start);
    if (status == STATUS_OK)
        status = solve_in_pseudo_time(self, &hopeless);
    if (has_failed(status) && (start.system || start.state) && !hopeless)
        status = try_other_ways(self, &arena, &start, status);
    system_destroy(start.system);
    arena_release(&arena);
    return status;
}
