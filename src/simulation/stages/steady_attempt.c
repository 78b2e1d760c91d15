#include "simulation/stages/steady_attempt.h"

#include "physics/balance.h"
#include "physics/outlets.h"
#include "simulation/adapting/corner_events.h"
#include "solve/active_set.h"

#include <string.h>

/* Rates, in units of 1/flow_time. Under the first damping, surfaces move by rounding alone. A step
 * at the second changes the pressure and little else. */
static const double freezing_damping = 1e8, impulse_rate = 1e6;

/* The damping that holds a wave's phase is faint, so each pass gains about three digits. The speed
 * left in the surface must come down to the tolerance of a steady solve. */
enum { MAX_DAMPED_PASSES = 3 };
static const double faint_damping = 1e-3, settled = 1e-9;

/* The share of the highest speed at which the largest stress drives fluid through a rigid lid. */
static const double lid_leak = 1e-4;

/* Newton's method converges from creeping flow at a Reynolds number of 10. Below three times that,
 * less inertia would hardly make a problem easier. */
static const double mild_reynolds = 10, hard_reynolds = 30;

/* Inertia is raised by a factor, of which a failure leaves the root. One that has come so close to
 * 1 is creeping up to a fold. */
enum { MAX_RAISES = 40 };
static const double first_raise = 2, least_raise = 1.02;

Instant steady_instant(const System *system, bool fixes_centroids) {
    return (Instant){.t = newest_time(system),
                     .origin = system->origin,
                     .steady = true,
                     .turning = vec_length(model_static_gravity(&system->model)) > 0,
                     .fixes_centroids = fixes_centroids};
}

double flow_time(const System *system) {
    const Scales scales = newest_scales(system);
    return scales_time(&system->model, &scales);
}

double creeping_speed(const System *system) {
    const Scales scales = newest_scales(system);
    return fmax(scales.speed, scales.stress * system->model.length / scales.viscosity);
}

double mild_inertia(const System *system, double speed) {
    const Scales scales = newest_scales(system);
    const double reynolds = scales.density * speed * system->model.length / scales.viscosity;
    return reynolds > hard_reynolds ? mild_reynolds / reynolds : 1;
}

Status attempt_from_origin(SteadySearch *search, const Instant *instant, NewtonPreset preset) {
    System *system = search_system(search);
    TRY(active_set_solve(system, instant, preset, system->trial, search->error));
    if (corner_event_of(system, &search->around.drawing->layout, system->trial, instant->t,
                        INFINITY) > 1)
        return FAIL(search->error, STATUS_RETRY, "a contact line goes past a corner");
    TRY(check_crossing(system, &search->around, NULL, search->error));
    system_copy(system, newest_state(system), system->trial);
    search->remesher.control->estimated = false;
    return STATUS_OK;
}

Status attempt_from_trial(SteadySearch *search, const Instant *instant, NewtonPreset preset) {
    System *system = search_system(search);
    system_copy(system, system->origin, newest_state(system));
    return attempt_from_origin(search, instant, preset);
}

Status attempt_solve(SteadySearch *search, const Instant *instant, NewtonPreset preset) {
    System *system = search_system(search);
    system_copy(system, system->trial, newest_state(system));
    return attempt_from_trial(search, instant, preset);
}

/* A wave on a periodic surface is as steady anywhere along the period, so the Jacobian is singular,
 * and Newton's method wanders with the rounding. A faint damping holds the wave's phase. It also
 * holds the level of a layer that goes on beyond an outlet, where that is as steady at any height.
 */
static double phase_damping(const System *system) {
    const bool is_periodic = vec_length(system->model.periodic[0]) > 0;
    const bool is_neutral = is_periodic || outlets_leave_level_free(&system->model);
    return is_neutral && system_moves(system) ? faint_damping / flow_time(system) : 0;
}

static double farthest_move(const System *system) {
    const Vec2 *x = newest_positions(system);
    const Vec2 *origin = model_position(&system->model, system->origin);
    double farthest = 0;
    for (int node = 0; node < system->mesh->node_count; node++)
        farthest = fmax(farthest, vec_distance(x[node], origin[node]));
    return farthest;
}

/* What still flows through the surfaces is the damping times their move. */
static Status attempt_with_phase_fixed(SteadySearch *search) {
    const System *system = search_system(search);
    const Instant steady = search_instant(search);
    Instant instant = steady;
    instant.damping = phase_damping(system);
    for (int pass = 0; pass < MAX_DAMPED_PASSES; pass++) {
        TRY(attempt_solve(search, &instant, NEWTON_STEADY));
        if (faint_damping * farthest_move(system) < settled * system->model.length)
            return balance_conclude(&system->model, &steady, newest_state(system), search->error);
    }
    return FAIL(search->error, STATUS_RETRY,
                vec_length(system->model.periodic[0]) > 0
                    ? "the surface travels along its period"
                    : "the level of the surface keeps changing");
}

Status attempt_directly(SteadySearch *search) {
    if (outlets_leave_level_free(&search_system(search)->model)) {
        const Status held = attempt_with_phase_fixed(search); /* first, as any level would pass */
        if (held != STATUS_RETRY)
            return held;
    }
    const Instant instant = search_instant(search);
    const Status status = attempt_solve(search, &instant, NEWTON_STEADY);
    return status == STATUS_RETRY && phase_damping(search_system(search)) > 0
               ? attempt_with_phase_fixed(search)
               : status;
}

Status attempt_frozen_flow(SteadySearch *search, Instant instant) {
    instant.damping = freezing_damping / flow_time(search_system(search));
    instant.fixes_centroids = false;
    return attempt_solve(search, &instant, NEWTON_LOOSE);
}

Status attempt_rigid_lid(SteadySearch *search) {
    System *system = search_system(search);
    const Scales scales = newest_scales(system);
    Instant instant = search_instant(search);
    instant.homotopy.inertia_deficit = 1 - mild_inertia(system, scales.speed);
    instant.homotopy.lid_resistance = scales.stress / (lid_leak * scales.speed);
    TRY(attempt_frozen_flow(search, instant));
    /* The pressure under the lid is no guess at the true one, so the rest goes back as it was. */
    memcpy(state_velocity(system->origin), state_velocity(newest_state(system)),
           (size_t)system->model.space.field[FIELD_VELOCITY].end * sizeof(double));
    system_copy(system, newest_state(system), system->origin);
    return STATUS_OK;
}

Status attempt_after_pressure(SteadySearch *search) {
    Instant instant = search_instant(search);
    instant.rate = impulse_rate / flow_time(search_system(search));
    TRY(attempt_solve(search, &instant, NEWTON_LOOSE));
    return attempt_directly(search);
}

static Status freeze_and_solve(SteadySearch *search, double inertia) {
    Instant instant = search_instant(search);
    instant.homotopy.inertia_deficit = 1 - inertia;
    TRY(attempt_frozen_flow(search, instant));
    return attempt_solve(search, &instant, NEWTON_STEADY);
}

Status attempt_after_frozen_flow(SteadySearch *search) {
    return freeze_and_solve(search, 1);
}

Status attempt_inertia_homotopy(SteadySearch *search) {
    const System *system = search_system(search);
    const double inertia = mild_inertia(system, newest_scales(system).speed);
    TRY(freeze_and_solve(search, inertia));
    return attempt_raising_inertia(search, inertia);
}

Status attempt_raising_inertia(SteadySearch *search, double reached) {
    Instant instant = search_instant(search);
    instant.damping = phase_damping(search_system(search));
    double factor = first_raise;
    for (int raise = 0; raise < MAX_RAISES && factor > least_raise; raise++) {
        const double share = fmin(1, factor * reached);
        instant.homotopy.inertia_deficit = 1 - share;
        const Status status =
            share == 1 ? attempt_directly(search) : attempt_solve(search, &instant, NEWTON_LOOSE);
        if (status != STATUS_RETRY && (status != STATUS_OK || share == 1))
            return status;
        factor = status == STATUS_OK ? factor : sqrt(share / reached);
        reached = status == STATUS_OK ? share : reached;
    }
    return STATUS_RETRY;
}

/* A loose solve leaves the nodes unevenly spaced near a sliding end, and a new mesh would keep
 * that. */
Status attempt_relax_mesh(SteadySearch *search) {
    System *system = search_system(search);
    if (!system_moves(system))
        return STATUS_OK;
    system_copy(system, system->trial, newest_state(system));
    const Status status = system_relax(system, system->trial, search->error);
    if (status == STATUS_OK)
        system_copy(system, newest_state(system), system->trial);
    return status == STATUS_RETRY ? STATUS_OK : status;
}
