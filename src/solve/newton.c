/* Progress is judged by the size of the next correction, not of the residual, which makes the
 * method blind to how the equations are scaled (Deuflhard 2004). */
#include "solve/newton.h"

#include "physics/balance.h"
#include "physics/pressure_level.h"
#include "solve/norm.h"
#include "solve/volume.h"

typedef struct {
    double tolerance;
    double share; /* of the first correction, if that is less */
    int iterations, setbacks;
    double least_damping;
    double slack; /* the share of an edge that a surface may move before the mesh follows */
} Limits;

static const Limits limits_of[] = {
    [EFFORT_STEP] = {1e-5, 0.01, 25, 1, 0.4, 0.15},
    [EFFORT_ROUGH] = {1e-4, INFINITY, 30, 2, 0.2, 0.15},
    [EFFORT_START] = {1e-10, INFINITY, 120, 2, 1e-4, 0.15},
    [EFFORT_STEADY] = {1e-9, INFINITY, 200, 5, 1e-2, 0.01},
};

static const double finest_tolerance = 1e-10;
static const double noise = 1e-7; /* corrections that stall below this are rounding */

typedef struct {
    System *system;
    const Instant *instant;
    const Limits *limits;
    double *state;
    Error *error;
    double tolerance;
    double size;       /* of the latest correction; 0 before the first */
    double damping;    /* of the latest step */
    double unfollowed; /* how far the surfaces have moved since the mesh followed */
    double unfollowed_before;
    int setbacks;
    bool fresh;    /* the latest step came from the Jacobian at its own start */
    bool followed; /* the mesh followed in the latest step */
} Newton;

/* The cost of a new factorisation, in iterations with an old one: a fit to measured times. It
 * depends on neither the clock nor the linear solver, so that runs repeat, on any number of
 * processes. */
static double factor_price(const System *system) {
    return 6 + sqrt(system_size(system)) / 40;
}

/* Leaves the correction in the system's `residual`. */
static Status correct(Newton *newton, bool refactor) {
    System *system = newton->system;
    watch_tell(&system->setup->watch, "Newton iteration %d, %d unknowns", system->iterations,
               system_size(system));
    TRY(system_assemble(system, newton->instant, newton->state, refactor, newton->error));
    if (refactor) {
        TRY(system_factor(system, newton->error));
        system->factors = (Factors){.rate = newton->instant->rate};
        anderson_restart(&system->anderson);
    }
    return system_solve(system, system->residual, newton->error);
}

static Status try_step(Newton *newton) {
    System *system = newton->system;
    system_copy(system, newton->state, system->previous);
    system_advance(system, newton->damping, system->step, newton->state);
    const double moved =
        newton->damping * norm_displacement(system, system->previous, system->step);
    newton->unfollowed = newton->unfollowed_before + moved;
    newton->followed = false;
    if (newton->unfollowed <= newton->limits->slack)
        return STATUS_OK;
    TRY(system_relax(system, newton->state, newton->error));
    newton->unfollowed = 0;
    newton->followed = true;
    return system_prepare(system, newton->instant, newton->state, newton->error);
}

/* An expression may be undefined at a bad iterate without being bad input. */
static bool may_recover(Status status) {
    return status == STATUS_RETRY || status == STATUS_BAD_INPUT;
}

/* Take the step and find how much the correction shrinks; infinity if the step is impossible. */
static Status measure_step(Newton *newton, double *ratio) {
    System *system = newton->system;
    *ratio = INFINITY;
    Status status = try_step(newton);
    if (status == STATUS_OK)
        status = correct(newton, false);
    if (status != STATUS_OK)
        return may_recover(status) ? STATUS_OK : status;
    if (system->anderson.count == 0) {
        norm_set_weights(system, newton->state, newton->instant->t);
        newton->size = norm_of(system, system->anderson.last_correction);
    }
    *ratio = norm_of(system, system->residual) / newton->size;
    if (!(*ratio < 1))
        error_set(newton->error, "Newton's method does not converge");
    return STATUS_OK;
}

/* When the mesh follows, the nodes carry their values along, which the next correction undoes. */
static bool is_acceptable(Newton *newton, double ratio) {
    if (ratio < 1 || ratio * newton->size < noise)
        return true;
    return newton->fresh && newton->followed && ratio < 4 &&
           newton->setbacks++ < newton->limits->setbacks;
}

static Status go_back(Newton *newton) {
    system_copy(newton->system, newton->state, newton->system->previous);
    newton->unfollowed = newton->unfollowed_before;
    TRY(system_prepare(newton->system, newton->instant, newton->state, newton->error));
    newton->fresh = true;
    return correct(newton, true);
}

/* Step along the correction, shortening it or renewing the Jacobian until the next one is smaller.
 * A ratio of infinity says that the step was undone. */
static Status advance(Newton *newton, double *ratio) {
    System *system = newton->system;
    newton->size = norm_of(system, system->residual);
    anderson_step(&system->anderson, system->residual, system->step);
    system_copy(system, system->previous, newton->state);
    newton->unfollowed_before = newton->unfollowed;
    newton->damping = fmin(1, 4 * newton->damping);
    while (newton->damping >= newton->limits->least_damping) {
        TRY(measure_step(newton, ratio));
        if (is_acceptable(newton, *ratio))
            return STATUS_OK;
        if (!newton->fresh) {
            *ratio = INFINITY;
            return go_back(newton);
        }
        if (newton->followed) /* so that the next try is prepared afresh too */
            newton->unfollowed_before = newton->limits->slack;
        newton->damping /= 2;
    }
    return STATUS_RETRY;
}

static bool has_converged(const Newton *newton, double ratio) {
    const double size = ratio * newton->size;
    if (newton->damping < 1 || isinf(ratio))
        return false;
    if (ratio > 0.5)
        return size < fmax(newton->fresh ? noise : noise / 10, newton->tolerance / 10);
    const double next_ratio = fmin(0.5, fmax(2 * ratio, 0.01));
    return size * next_ratio / (1 - next_ratio) <= newton->tolerance;
}

static bool is_slow(const Newton *newton, double ratio) {
    if (newton->damping < 1 || ratio > 0.7 || (newton->followed && ratio > 0.1))
        return true;
    const double remaining = log(newton->tolerance / (ratio * newton->size)) / log(ratio);
    return remaining > factor_price(newton->system) + 3;
}

static void take_last_step(Newton *newton) {
    System *system = newton->system;
    anderson_step(&system->anderson, system->residual, system->step);
    system_advance(system, 1, system->step, newton->state);
    system->iterations++;
}

static Status iterate(Newton *newton) {
    System *system = newton->system;
    for (int iteration = 0; iteration < newton->limits->iterations; iteration++) {
        double ratio = INFINITY;
        system->iterations++;
        TRY(advance(newton, &ratio));
        if (iteration == 0)
            newton->tolerance = fmax(finest_tolerance,
                                     fmin(newton->tolerance, newton->limits->share * newton->size));
        if (isinf(ratio))
            continue;
        if (newton->followed || ratio > 0.5)
            anderson_restart(&system->anderson);
        if (has_converged(newton, ratio))
            return STATUS_OK;
        newton->fresh = is_slow(newton, ratio);
        if (newton->fresh)
            TRY(correct(newton, true));
    }
    return FAIL(newton->error, STATUS_RETRY, "Newton's method does not converge");
}

static bool factors_serve(const Factors *factors, const Instant *instant) {
    return !instant->steady && factors->usable && instant->rate < 1.5 * factors->rate &&
           factors->rate < 1.5 * instant->rate;
}

/* The mean cost of a step is least if the factors are renewed when one step first costs more. */
static void account(System *system, int iterations) {
    Factors *factors = &system->factors;
    factors->solves++;
    factors->iterations += iterations;
    factors->usable = iterations * factors->solves <= factor_price(system) + factors->iterations;
}

Status newton_solve(System *system, const Instant *instant, Effort effort, double *state,
                    Error *error) {
    Newton newton = {.system = system,
                     .instant = instant,
                     .limits = &limits_of[effort],
                     .state = state,
                     .error = error,
                     .tolerance = limits_of[effort].tolerance,
                     .damping = 1,
                     .fresh = !factors_serve(&system->factors, instant)};
    const int before = system->iterations;
    system->factors.usable = false;
    anderson_restart(&system->anderson);
    TRY(system_prepare(system, instant, state, error));
    const bool has_scale = norm_set_weights(system, state, instant->t);
    TRY(correct(&newton, newton.fresh));
    if (!(norm_of(system, system->residual) <= (has_scale ? finest_tolerance : 0)))
        TRY(iterate(&newton));
    take_last_step(&newton);
    if (effort == EFFORT_STEP)
        account(system, system->iterations - before);
    return newton_finish(system, instant, state, error);
}

Status newton_finish(System *system, const Instant *instant, double *state, Error *error) {
    system->instant = *instant;
    TRY(balance_conclude(&system->model, instant, state, error));
    TRY(volume_restore(system, state, false, error));
    if (system_moves(system))
        TRY(system_check_cells(system, state, error));
    return level_shift(&system->model, state, error);
}
