/* Ever longer steps in pseudo-time (Kelley and Keyes 1998), between which the mesh may be renewed
 * and a homotopy leads from a milder problem to the true one. */
#include "simulation/stages/pseudo_time.h"

#include "fem/sample.h"
#include "physics/homotopy.h"
#include "physics/hysteresis.h"
#include "simulation/adapting/corner_events.h"
#include "simulation/checks/multipliers.h"
#include "simulation/checks/runaway.h"

/* Steps are in units of the flow's own time. The first is short enough for any start. */
static const double first_step = 0.01;

/* A step that took few iterations was well within the reach of Newton's method. */
enum { FEW_ITERATIONS = 8 };
static const double fast_growth = 2, slow_growth = 1.3;

/* A failure undoes more than one growth. */
static const double step_cut = 3;

/* The true problem is tried once steps outlast the flow's time, and again when they have grown
 * severalfold. Steps that never get so long still lead somewhere, so it is also tried at intervals.
 */
static const double first_finish = 3, finish_growth = 4;
enum { STEPS_BETWEEN_FINISHES = 20 };

/* Steps that have collapsed, by themselves or beside the longest so far, are heading for a
 * singularity. */
static const double shortest_step = 1e-10, collapse = 1e-5;
enum { MAX_STEPS = 400, MAX_FEEDBACK_STEPS = 150 };

/* The feedback lags by a step, so it rings unless it is gentle and steps are short. */
static const double reversal = 0.5;      /* of the flow that it turns round */
static const double feedback_gain = 0.6; /* the share of the distance to its goal in each step */
static const double longest_feedback_step = 10;

/* A pressure that moves less than this share of what the stress would drive controls nothing. */
static const double least_compliance = 1e-6;

typedef struct {
    double unit, step, last_step, longest_step;
    double next_finish; /* the step at which to try the true problem again */
    Homotopy homotopy;  /* of the last step that succeeded */
    int successes;
    int tries, corner_events; /* the tries count from the latest event */
    FluidSize first_size;
    double compliance; /* the flow through the surfaces for each unit of extra pressure, or 0 */
} March;

/* Out through the free surfaces, per radian. `area` may be NULL. */
static double surface_flow(const System *system, double *area) {
    const Model *model = &system->model;
    const Vec2 *x = newest_positions(system);
    const Vec2 *u = state_velocity(newest_state(system));
    double flow = 0;
    for (int e = 0; e < model->mesh->edge_count; e++) {
        const Edge *edge = &model->mesh->edges[e];
        for (int k = 0; k < 3 && model_edge_is_free(model, e); k++) {
            const Vec2 normal = edge_node_normal(edge, x, k, model->problem->axisymmetric);
            flow += vec_dot(u[edge->node[k]], normal);
            if (area)
                *area += vec_length(normal);
        }
    }
    return flow;
}

/* Toward the extra pressure P that turns round the flow which there would be without it. That is
 * Q - C P, if Q is the present flow and C the compliance. */
static double counter_pressure(const System *system, const March *march) {
    const double present = march->homotopy.extra_pressure;
    const double goal = (1 + reversal) * (present - surface_flow(system, NULL) / march->compliance);
    return present + feedback_gain * (goal - present);
}

/* Small cells that have far to go need a predictor. It comes second, as it overshoots near the
 * end. */
static Status solve_step(SteadySearch *search, const March *march, const Instant *instant) {
    System *system = search_system(search);
    History *history = &system->history;
    Status status = attempt_solve(search, instant, NEWTON_LOOSE);
    if (status == STATUS_RETRY && history->count > 1 && system_moves(system)) {
        const double ahead = march->step / march->last_step;
        for (int i = 0; i < system->model.dof_count; i++)
            system->trial[i] =
                history->level[0][i] + ahead * (history->level[0][i] - history->level[1][i]);
        TRY(system_relax(system, system->trial, search->error));
        status = attempt_from_trial(search, instant, NEWTON_LOOSE);
    }
    TRY(status);
    system_copy(system, history->level[1], system->origin);
    history->t[1] = history->t[0];
    history->count = 2;
    return STATUS_OK;
}

static void lengthen_step(March *march, int iterations) {
    march->last_step = march->step;
    march->longest_step = fmax(march->longest_step, march->step);
    march->step *= iterations <= FEW_ITERATIONS ? fast_growth : slow_growth;
    if (march->compliance != 0)
        march->step = fmin(march->step, longest_feedback_step * march->unit);
    march->successes++;
}

static Status check_runaway(SteadySearch *search, const March *march) {
    System *system = search_system(search);
    TRY(check_growth(system, &march->first_size, search->error));
    if (check_entrainment(system, &march->first_size, search->error) == STATUS_OK &&
        check_spreading(system, search->error) == STATUS_OK)
        return check_contact(system, &search->around, false, search->error);
    search->none_exists = march->compliance == 0; /* with feedback, the flow is no real one */
    return STATUS_FAILED;
}

static Status take_step(SteadySearch *search, March *march) {
    System *system = search_system(search);
    const int before = system->iterations;
    Instant instant = search_instant(search);
    instant.rate = 1 / march->step;
    /* Which of a body's lines hold depends on where it goes. */
    instant.fixes_centroids &= !hysteresis_is_present(&system->model);
    instant.homotopy = homotopy_advance(march->homotopy, march->step / march->unit);
    if (march->compliance != 0)
        instant.homotopy.extra_pressure = counter_pressure(system, march);
    TRY(solve_step(search, march, &instant));
    TRY(attempt_relax_mesh(search));
    march->homotopy = instant.homotopy;
    lengthen_step(march, system->iterations - before);
    TRY(check_runaway(search, march));
    return system_moves(system) ? remesh_if_distorted(&search->remesher) : STATUS_OK;
}

static bool has_collapsed(const March *march) {
    return march->step <
           fmax(shortest_step * march->unit, collapse * fmin(march->longest_step, march->unit));
}

/* A column that one opening feeds, and nothing stirs, comes to rest at a level that inertia has no
 * part in. Inertia would only make it overshoot and ring. */
static bool is_column(const System *system) {
    const Model *model = &system->model;
    const Layout *layout = &model->mesh->layout;
    int openings = 0;
    bool has_angle = false;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        openings += piece_has_flow(layout, piece) && piece_is_opening(model->problem, piece);
    for (int i = 0; i < model->surfaces.end_count; i++)
        has_angle |= model->surfaces.ends[i].angle != NULL;
    return openings == 1 && has_angle && given_speed(model, newest_state(system)) == 0;
}

/* Solve the true problem, from the march's inertia. */
static Status try_to_finish(SteadySearch *search, const March *march) {
    if (march->homotopy.inertia_deficit == 0)
        return attempt_directly(search);
    Instant instant = search_instant(search);
    instant.homotopy.inertia_deficit = march->homotopy.inertia_deficit;
    TRY(attempt_solve(search, &instant, NEWTON_STEADY));
    const Status status = attempt_directly(search);
    return status == STATUS_RETRY
               ? attempt_raising_inertia(search, 1 - march->homotopy.inertia_deficit)
               : status;
}

/* At a corner the angles change at once, so they are eased again, from short steps on. */
static void restart_march(const System *system, March *march) {
    const Scales scales = newest_scales(system);
    const Homotopy fresh = homotopy_begin(&system->model, newest_state(system), &scales);
    march->homotopy.least_angle = fresh.least_angle;
    march->homotopy.least_supplement = fresh.least_supplement;
    march->step = march->longest_step = first_step * march->unit;
    march->next_finish = first_finish * march->unit;
    if (++march->corner_events < MAX_CORNER_EVENTS)
        march->tries = 0;
}

/* Momentum could carry a line over a corner that would hold it at rest. So the true problem is
 * tried as soon as a line is pinned, by way of a flow with little inertia. Sets `found` if that
 * works. */
static Status pass_corners(SteadySearch *search, March *march, bool *found) {
    CornerEvent event;
    TRY(corner_events_take(&search->remesher, &search->around.drawing->layout, true, &event));
    if (event.end == NONE)
        return STATUS_OK;
    System *system = search_system(search);
    restart_march(system, march);
    if (system->model.surfaces.ends[event.end].kind != END_PINNED)
        return STATUS_OK;
    March creeping = *march;
    creeping.homotopy.inertia_deficit = 1 - mild_inertia(system, creeping_speed(system));
    const Status status = try_to_finish(search, &creeping);
    *found = status == STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}

static March begin_march(const System *system, double compliance) {
    const Scales scales = newest_scales(system);
    const double inertia = is_column(system) ? mild_inertia(system, creeping_speed(system)) : 1;
    const double unit =
        flow_time(system) * (inertia < 1 ? scales.drive / creeping_speed(system) : 1);
    March march = {.unit = unit,
                   .step = first_step * unit,
                   .next_finish = first_finish * unit,
                   .homotopy = homotopy_begin(&system->model, newest_state(system), &scales),
                   .first_size = fluid_size(system),
                   .compliance = compliance};
    march.homotopy.inertia_deficit = 1 - inertia;
    return march;
}

static Status march_to_rest(SteadySearch *search, double compliance) {
    March march = begin_march(search_system(search), compliance);
    const int most = compliance != 0 ? MAX_FEEDBACK_STEPS : MAX_STEPS;
    while (march.tries++ < most && !has_collapsed(&march)) {
        Status status = take_step(search, &march);
        if (status == STATUS_RETRY) {
            search_system(search)->setup->profile.rejections[REJECTED_PSEUDO_TIME]++;
            march.step /= step_cut;
            continue;
        }
        TRY(status);
        bool found = false;
        TRY(pass_corners(search, &march, &found));
        if (found)
            return STATUS_OK;
        if (march.step < march.next_finish && march.successes % STEPS_BETWEEN_FINISHES != 0)
            continue;
        march.next_finish = fmax(march.next_finish, finish_growth * march.step);
        status = try_to_finish(search, &march);
        if (status != STATUS_RETRY)
            return status;
    }
    return STATUS_RETRY;
}

Status solve_in_pseudo_time(SteadySearch *search) {
    const Status status = march_to_rest(search, 0);
    if (status == STATUS_RETRY || status == STATUS_FAILED)
        search->none_exists |= body_is_carried(search_system(search));
    return status;
}

Status solve_with_volume_feedback(SteadySearch *search) {
    const System *system = search_system(search);
    const Scales scales = newest_scales(system);
    Instant instant = search_instant(search);
    instant.homotopy.extra_pressure = scales.stress;
    TRY(attempt_frozen_flow(search, instant));
    double area = 0;
    const double pressed = surface_flow(system, &area);
    TRY(attempt_frozen_flow(search, search_instant(search)));
    const double change = pressed - surface_flow(system, NULL);
    if (!(-change > least_compliance * scales.drive * area))
        return STATUS_RETRY;
    return march_to_rest(search, change / scales.stress);
}
