#include "simulation/stages/newton_homotopy.h"

#include "simulation/checks/runaway.h"

/* A step removes a share of the flow that is left, which doubles on success and halves on failure.
 * Below the least share, the path has come to a fold. */
enum { MAX_STEPS = 40 };
static const double first_share = 0.25, least_share = 1.0 / 64, share_factor = 2;

/* Beyond this growth of the volume, the path leads to infinity. */
static const double max_swelling = 4;

/* Pseudo-time damping, in units of 1/flow_time. Under the first, surfaces only creep, but by enough
 * to be measured. The second holds nothing back. */
static const double stiff_damping = 1e3, soft_damping = 1e-4;

/* Solve for surfaces through which `share` less flows than through the present ones. What still
 * flows is written as damping toward a distant origin, against the direction of their creep. */
static Status take_step(SteadySearch *search, double inertia, double share) {
    System *system = search_system(search);
    const double unit = flow_time(system), reach = (1 - share) * stiff_damping / soft_damping;
    Instant instant = search_instant(search);
    instant.homotopy.inertia_deficit = 1 - inertia;
    instant.damping = stiff_damping / unit;
    TRY(attempt_solve(search, &instant, NEWTON_STEADY));
    const Vec2 *x = newest_positions(system);
    Vec2 *origin = model_position(&system->model, system->origin);
    for (int node = 0; node < system->mesh->node_count; node++)
        origin[node] = vec_step(x[node], reach, vec_sub(origin[node], x[node]));
    instant.damping = share < 1 ? soft_damping / unit : 0;
    system_copy(system, system->trial, newest_state(system));
    return attempt_from_origin(search, &instant, NEWTON_LOOSE);
}

/* The flow on the path is no real one, so most of its inertia is left out until the end. */
Status solve_by_newton_homotopy(SteadySearch *search) {
    const double inertia =
        mild_inertia(search_system(search), creeping_speed(search_system(search)));
    const double max_volume = max_swelling * fluid_volume(search_system(search));
    double share = first_share;
    for (int step = 0; step < MAX_STEPS && share >= least_share; step++) {
        const Status status = take_step(search, inertia, share);
        if (status == STATUS_RETRY) {
            share /= share_factor;
            continue;
        }
        TRY(status);
        if (fluid_volume(search_system(search)) > max_volume)
            return STATUS_RETRY;
        if (share == 1)
            return inertia < 1 ? attempt_raising_inertia(search, inertia)
                               : attempt_directly(search);
        TRY(attempt_relax_mesh(search));
        TRY(check_contact(search_system(search), &search->around, false, search->error));
        TRY(remesh_if_distorted(&search->remesher));
        share = fmin(1, share_factor * share);
    }
    return STATUS_RETRY;
}
