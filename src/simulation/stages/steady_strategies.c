#include "simulation/stages/steady_strategies.h"

#include "adapt/transfer.h"
#include "physics/outlets.h"
#include "simulation/checks/validity.h"
#include "simulation/stages/newton_homotopy.h"
#include "simulation/stages/pseudo_time.h"

/* The state that the search began with. */
typedef struct {
    Arena arena;
    bool set_in_motion; /* the fluid was at rest, and the boundaries move it */
    double *state;      /* on the first mesh */
    System *system;     /* on a mesh of its own, if pseudo-time may replace the first */
} Start;

typedef enum {
    LOCAL,    /* keeps the mesh, and is undone if it fails */
    MARCHING, /* may remesh, and leaves the state where the flow went */
    DETOUR    /* may remesh, begins again at the start, and is undone if it fails */
} StrategyKind;

typedef struct {
    const char *name;
    bool (*applies)(const System *system, const Start *start); /* NULL: always */
    Status (*solve)(SteadySearch *search);
    StrategyKind kind;
} Strategy;

/* In fluid at rest, the kinematic condition cannot tell where a flow would put the surface. */
static bool is_a_guess(const System *system, const Start *start) {
    return !(system_moves(system) && start->set_in_motion);
}

/* Without the pressure that bears the weight, Newton's first step sets heavy fluid in motion. */
static bool has_heavy_surface(const System *system, const Start *start) {
    return system_moves(system) && !start->set_in_motion && newest_scales(system).density > 0;
}

static bool has_surface(const System *system, const Start *start) {
    (void)start;
    return system_moves(system);
}

static bool has_strong_inertia(const System *system, const Start *start) {
    (void)start;
    return mild_inertia(system, newest_scales(system).speed) < 1;
}

/* Local strategies come first, as they need the first mesh. All but pseudo-time can find states
 * that are unstable. */
static const Strategy strategies[] = {
    {"Newton", is_a_guess, attempt_directly, LOCAL},
    {"pressure first", has_heavy_surface, attempt_after_pressure, LOCAL},
    {"frozen surfaces", has_surface, attempt_after_frozen_flow, LOCAL},
    {"inertia homotopy", has_strong_inertia, attempt_inertia_homotopy, LOCAL},
    {"pseudo-transient continuation", NULL, solve_in_pseudo_time, MARCHING},
    {"volume feedback", has_surface, solve_with_volume_feedback, DETOUR},
    {"Newton homotopy", has_surface, solve_by_newton_homotopy, DETOUR},
};

enum { STRATEGY_COUNT = sizeof strategies / sizeof *strategies };
_Static_assert((int)STRATEGY_COUNT <= (int)MAX_STRATEGIES, "the profile counts each strategy");

static bool has_failed(Status status) {
    return status == STATUS_RETRY || status == STATUS_FAILED;
}

static Status solve_and_count(SteadySearch *search, const Strategy *strategy) {
    StrategyCount *count = &search_system(search)->setup->profile.strategies[strategy - strategies];
    const Status status = strategy->solve(search);
    count->name = strategy->name;
    count->tried++;
    count->worked += status == STATUS_OK;
    return status;
}

static Status try_local(SteadySearch *search, const Strategy *strategy, const Start *start) {
    System *system = search_system(search);
    const Status status = solve_and_count(search, strategy);
    if (status == STATUS_RETRY)
        system_copy(system, newest_state(system), start->state);
    return status;
}

/* If no second mesh can be made, there will be no detours. */
static Status try_marching(SteadySearch *search, const Strategy *strategy, Start *start) {
    System *system = search_system(search);
    if (system_moves(system) && mesh_can_be_remade(system->mesh)) {
        const Status status = transfer_to_new_mesh(system, &search->remesher.spec->rules, NULL,
                                                   &start->system, search->error);
        TRY(status == STATUS_RETRY ? STATUS_OK : status);
    }
    return solve_and_count(search, strategy);
}

/* The present system is set aside meanwhile. */
static Status detour_on_new_mesh(SteadySearch *search, const Strategy *strategy,
                                 const Start *start) {
    const Remesher *remesher = &search->remesher;
    System *fresh = NULL;
    TRY(transfer_to_new_mesh(start->system, &remesher->spec->rules, NULL, &fresh, search->error));
    System *aside = remesher_exchange(remesher, fresh);
    fresh->iterations = aside->iterations;
    const Status status = solve_and_count(search, strategy);
    aside->iterations = search_system(search)->iterations;
    system_destroy(has_failed(status) ? remesher_exchange(remesher, aside) : aside);
    return status;
}

static Status detour_on_same_mesh(SteadySearch *search, const Strategy *strategy, Start *start) {
    System *system = search_system(search);
    const double *aside =
        COPY(&start->arena, double, newest_state(system), system->model.dof_count);
    if (!aside)
        return FAIL_MEMORY(search->error);
    const bool had_trouble = system->has_trouble;
    const Vec2 trouble = system->trouble;
    system->history.count = 1;
    system_copy(system, newest_state(system), start->state);
    const Status status = solve_and_count(search, strategy);
    if (has_failed(status)) {
        system_copy(system, newest_state(system), aside);
        system->has_trouble = had_trouble;
        system->trouble = trouble;
    }
    return status;
}

/* One that fails leaves the earlier failure as it was. */
static Status try_detour(SteadySearch *search, const Strategy *strategy, Start *start,
                         Status failure) {
    const Error cause = *search->error;
    Status status = failure;
    if (start->system)
        status = detour_on_new_mesh(search, strategy, start);
    else if (!mesh_can_be_remade(search_system(search)->mesh))
        status = detour_on_same_mesh(search, strategy, start);
    if (!has_failed(status))
        return status;
    *search->error = cause;
    return failure;
}

static Status try_in_turn(SteadySearch *search, Start *start) {
    Status status = STATUS_RETRY;
    for (const Strategy *next = strategies; next < strategies + STRATEGY_COUNT; next++) {
        if (next->applies && !next->applies(search_system(search), start))
            continue;
        status = next->kind == LOCAL      ? try_local(search, next, start)
                 : next->kind == MARCHING ? try_marching(search, next, start)
                                          : try_detour(search, next, start, status);
        /* STATUS_FAILED from a local strategy is a fault of the equations, not of the path. */
        if (search->none_exists ||
            !(next->kind == LOCAL ? status == STATUS_RETRY : has_failed(status)))
            break;
    }
    return status;
}

/* A stream that starts from rest would burst out through its surface, next to the inlet. So it
 * begins with the flow that follows the drawing, if that can be found. */
static Status guess_stream(SteadySearch *search, Start *start) {
    if (!start->set_in_motion || !outlets_have_surface(&search_system(search)->model))
        return STATUS_OK;
    const Status status = attempt_rigid_lid(search);
    if (status != STATUS_OK)
        return status == STATUS_RETRY ? STATUS_OK : status;
    start->set_in_motion = false;
    validity_check_backwater(search_system(search), search->warnings);
    return STATUS_OK;
}

Status steady_try_strategies(SteadySearch *search) {
    System *system = search_system(search);
    const bool at_rest = newest_scales(system).speed == 0;
    TRY(system_impose(system, newest_time(system), newest_state(system), search->error));
    Start start = {.set_in_motion = at_rest && newest_scales(system).speed > 0};
    TRY(guess_stream(search, &start));
    start.state = COPY(&start.arena, double, newest_state(system), system->model.dof_count);
    const Status status = start.state ? try_in_turn(search, &start) : FAIL_MEMORY(search->error);
    system_destroy(start.system);
    arena_release(&start.arena);
    return status;
}
