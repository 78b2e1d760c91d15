/* The iteration and its line search. convergence.c says when to stop, and jacobian_reuse.c when to
 * factor anew. */
#include "solve/newton.h"

#include "fem/sample.h"
#include "physics/balance.h"
#include "physics/hysteresis.h"
#include "physics/pressure_level.h"
#include "physics/totals.h"
#include "solve/jacobian_reuse.h"
#include "solve/norm.h"
#include "solve/rest.h"
#include "solve/volume.h"

typedef struct {
    double tolerance;
    double tolerance_share; /* of the first correction, if that is less */
    int max_iterations;
    int max_nonmonotone; /* steps after which the correction may grow */
    double min_length;   /* of the line search */
    double max_mesh_lag; /* the share of an edge that a surface may move before the mesh follows */
} Limits;

static const Limits presets[] = {
    /* The first correction is about the step's error. Halving the time step is a better remedy
     * than halving Newton's step twice. */
    [NEWTON_TIME_STEP] = {1e-5, 0.01, 25, 1, 0.4, 0.15},
    /* In its guess the surfaces stand still, however short the step. An angle that depends on a
     * line's speed is then far off, and only the line search helps. */
    [NEWTON_FIRST_STEP] = {1e-5, 0.01, 25, 1, 0.02, 0.15},
    /* The caller has a shorter step of its own to fall back on. */
    [NEWTON_LOOSE] = {1e-4, INFINITY, 30, 2, 0.2, 0.15},
    /* Two such solutions are differenced, and there is nothing to fall back on. */
    [NEWTON_INITIAL] = {1e-10, INFINITY, 120, 2, 1e-4, 0.15},
    /* The result must not depend on the guess, so the mesh follows closely. */
    [NEWTON_STEADY] = {1e-9, INFINITY, 200, 5, 1e-2, 0.01},
};

/* The line search backtracks by halves. It begins two halvings above the last length that served,
 * which spares the residuals of full steps that would fail again. */
static const double backtracking = 0.5, length_recovery = 4;

/* When the mesh follows, the nodes carry their values along, which the next correction undoes. It
 * may then be this many times the last without a sign of divergence. */
static const double max_nonmonotone_rate = 4;

typedef struct {
    System *system;
    const Instant *instant;
    const Limits *limits;
    double *state;
    Error *error;
    double tolerance;
    Iteration latest;
    double mesh_lag; /* how far the surfaces have moved since the mesh followed */
    double max_mesh_lag;
    int nonmonotone;
} Newton;

/* A line moves by the surface's displacement over the sine of its wedge. So in a thin one, what the
 * mesh has yet to follow would come back magnified in the next step, and the line would chatter.
 * Below this sine the lag falls as its cube, down to a least share of an edge. */
static const double open_wedge = 0.5, least_mesh_lag = 1e-3;

static double allowed_mesh_lag(const Model *model, const double *state, double usual) {
    double sine = open_wedge;
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++) {
        const EdgeSample at = sample_edge(model->mesh->edges[end->edge].node,
                                          model_position(model, state), end->side);
        if (end->kind == END_SLIDING)
            sine = fmin(sine, fabs(vec_cross(vec_unit(at.tangent), end->tangent)));
    }
    return fmax(usual * pow(sine / open_wedge, 3), least_mesh_lag);
}

/* Leaves the correction in the system's `residual`. */
static Status find_correction(Newton *newton, bool refactor) {
    System *system = newton->system;
    watch_tell(&system->setup->watch, "Newton iteration %d, %d unknowns", system->iterations,
               system_size(system));
    TRY(system_assemble(system, newton->instant, newton->state, refactor, newton->error));
    if (refactor) {
        TRY(system_factor(system, newton->instant->steady, newton->error));
        system->factors = (Factors){.rate = newton->instant->rate};
        anderson_restart(&system->anderson);
    }
    return system_solve(system, system->residual, newton->error);
}

/* From the previous iterate, at which the mesh lagged by `lag`. */
static Status take_step(Newton *newton, double lag) {
    System *system = newton->system;
    const double length = newton->latest.length;
    system_copy(system, newton->state, system->previous);
    system_advance(system, length, system->step, newton->state);
    newton->mesh_lag = lag + length * norm_displacement(system, system->previous, system->step);
    newton->latest.moved_mesh = false;
    if (newton->mesh_lag <= newton->max_mesh_lag)
        return STATUS_OK;
    TRY(system_relax(system, newton->state, newton->error));
    newton->mesh_lag = 0;
    newton->latest.moved_mesh = true;
    return system_prepare(system, newton->instant, newton->state, newton->error);
}

/* An expression may be undefined at a bad iterate without being bad input. */
static bool may_recover(Status status) {
    return status == STATUS_RETRY || status == STATUS_BAD_INPUT;
}

/* Take the step and find the contraction rate, which is infinite if the step is impossible. */
static Status try_step(Newton *newton, double lag) {
    System *system = newton->system;
    Iteration *latest = &newton->latest;
    latest->rate = INFINITY;
    Status status = take_step(newton, lag);
    if (status == STATUS_OK)
        status = find_correction(newton, false);
    if (status != STATUS_OK)
        return may_recover(status) ? STATUS_OK : status;
    if (system->anderson.count == 0) {
        norm_set_weights(system, newton->state, newton->instant->t);
        latest->size = norm_of(system, system->anderson.last_correction);
    }
    latest->rate = norm_of(system, system->residual) / latest->size;
    if (!(latest->rate < 1))
        error_set(newton->error, "Newton's method does not converge");
    return STATUS_OK;
}

/* The natural monotonicity test, with a few exceptions where the mesh has moved. */
static bool accept_step(Newton *newton) {
    const Iteration *latest = &newton->latest;
    if (latest->rate < 1 || convergence_is_rounding(latest))
        return true;
    return latest->fresh && latest->moved_mesh && latest->rate < max_nonmonotone_rate &&
           newton->nonmonotone++ < newton->limits->max_nonmonotone;
}

static Status undo_and_refactor(Newton *newton, double lag) {
    system_copy(newton->system, newton->state, newton->system->previous);
    newton->mesh_lag = lag;
    newton->latest.rate = INFINITY;
    newton->latest.fresh = true;
    TRY(system_prepare(newton->system, newton->instant, newton->state, newton->error));
    return find_correction(newton, true);
}

/* Step along the correction, and backtrack until the next one is smaller. A step that fails with an
 * old Jacobian is undone instead, which leaves an infinite rate. */
static Status search_line(Newton *newton) {
    System *system = newton->system;
    Iteration *latest = &newton->latest;
    double lag = newton->mesh_lag;
    latest->size = norm_of(system, system->residual);
    anderson_step(&system->anderson, system->residual, system->step);
    system_copy(system, system->previous, newton->state);
    latest->length = fmin(1, length_recovery * latest->length);
    while (latest->length >= newton->limits->min_length) {
        TRY(try_step(newton, lag));
        if (accept_step(newton))
            return STATUS_OK;
        if (!latest->fresh)
            return undo_and_refactor(newton, lag);
        if (latest->moved_mesh) /* so that the next try is prepared afresh too */
            lag = newton->max_mesh_lag;
        latest->length *= backtracking;
    }
    return STATUS_RETRY;
}

static Status iterate(Newton *newton) {
    System *system = newton->system;
    Iteration *latest = &newton->latest;
    for (int count = 0; count < newton->limits->max_iterations; count++) {
        system->iterations++;
        TRY(search_line(newton));
        if (count == 0)
            newton->tolerance = convergence_tolerance(
                newton->limits->tolerance, newton->limits->tolerance_share, latest->size);
        if (isinf(latest->rate))
            continue;
        if (convergence_is_reached(latest, newton->tolerance))
            return STATUS_OK;
        latest->fresh = !reuse_after_iteration(latest, newton->tolerance, system_size(system));
        if (latest->fresh)
            TRY(find_correction(newton, true));
    }
    return FAIL(newton->error, STATUS_RETRY, "Newton's method does not converge");
}

static void add_last_correction(System *system, double *state) {
    anderson_step(&system->anderson, system->residual, system->step);
    system_advance(system, 1, system->step, state);
    system->iterations++;
}

Status newton_solve(System *system, const Instant *instant, NewtonPreset preset, double *state,
                    Error *error) {
    Newton newton = {.system = system,
                     .instant = instant,
                     .limits = &presets[preset],
                     .max_mesh_lag = presets[preset].max_mesh_lag,
                     .state = state,
                     .error = error,
                     .latest = {.length = 1, .fresh = !reuse_at_start(&system->factors, instant)}};
    if (!instant->steady && !instant->is_impulse)
        newton.max_mesh_lag = allowed_mesh_lag(&system->model, state, newton.max_mesh_lag);
    const int before = system->iterations;
    const double flow = rest_measure(system, state);
    system->factors.usable = false;
    anderson_restart(&system->anderson);
    TRY(system_prepare(system, instant, state, error));
    const bool has_scale = norm_set_weights(system, state, instant->t);
    TRY(find_correction(&newton, newton.latest.fresh));
    if (!convergence_is_immediate(norm_of(system, system->residual), has_scale))
        TRY(iterate(&newton));
    add_last_correction(system, state);
    if (preset == NEWTON_TIME_STEP || preset == NEWTON_FIRST_STEP)
        reuse_count_step(&system->factors, system->iterations - before, system_size(system));
    TRY(rest_snap(system, instant, flow, state, error));
    return newton_finish(system, instant, state, error);
}

Status newton_finish(System *system, const Instant *instant, double *state, Error *error) {
    system->instant = *instant;
    hysteresis_place(&system->model, instant, state);
    TRY(balance_conclude(&system->model, instant, state, error));
    TRY(volume_restore(system, state, false, error));
    if (system_moves(system))
        TRY(system_check_cells(system, state, error));
    totals_restore(&system->model, state, system->scalar_restored);
    return level_shift(&system->model, state, error);
}
