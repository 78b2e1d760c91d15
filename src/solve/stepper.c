#include "solve/stepper.h"

#include "motion/predictor_smoothing.h"

#include "physics/field.h"
#include "physics/totals.h"
#include "solve/active_set.h"
#include "solve/volume.h"

/* result = the sum of weight[k] states[k], where the weights sum to 1. Differences keep the values
 * that all states share exact. */
static void blend(const System *system, int count, const double *weight, double *const *states,
                  double *result) {
    const double *first = states[0], *second = states[count > 1], *third = states[count - 1];
    const double to_second = count > 1 ? weight[1] : 0, to_third = count > 2 ? weight[2] : 0;
    for (int i = 0; i < system->model.dof_count; i++)
        result[i] =
            first[i] + to_second * (second[i] - first[i]) + to_third * (third[i] - first[i]);
}

/* result = from + share (to - from) */
static void extend(const System *system, double *from, double share, double *to, double *result) {
    blend(system, 2, (double[]){1 - share, share}, (double *[]){from, to}, result);
}

static void extrapolate(const System *system, double t, double *result) {
    const History *history = &system->history;
    double weight[MAX_LEVELS] = {1, 1, 1};
    for (int k = 0; k < history->count; k++)
        for (int j = 0; j < history->count; j++)
            if (j != k)
                weight[k] *= (t - history->t[j]) / (history->t[k] - history->t[j]);
    blend(system, history->count, weight, history->level, result);
}

/* The BDF2 step to time t from the levels `first` and the one before it. */
static Instant bdf2(System *system, int first, double t) {
    History *history = &system->history;
    const double step = t - history->t[first];
    const double ratio = step / (history->t[first] - history->t[first + 1]);
    extend(system, history->level[first], -ratio * ratio / (1 + 2 * ratio),
           history->level[first + 1], system->origin);
    return (Instant){
        .t = t, .rate = (1 + 2 * ratio) / ((1 + ratio) * step), .origin = system->origin};
}

/* BDF2 damps an oscillation by (omega dt)^4/4 in each step, and BDF3 feeds it by as much. Just
 * under half of each is still A-stable and of second order, but all but free of damping, and has
 * half the error (Vatsa, Carpenter and Lockard 2010). Steps that grow fast are stable only with
 * BDF2. */
static double bdf3_share(const System *system, double t) {
    const double most = 0.48, steady_growth = 1.3, fast_growth = 1.8;
    const History *history = &system->history;
    if (history->count < 3 || !system->setup->blends_bdf3)
        return 0;
    const double growth = (t - history->t[0]) / (history->t[0] - history->t[1]);
    return most * fmin(1, fmax(0, (fast_growth - growth) / (fast_growth - steady_growth)));
}

/* BDF3's derivative is BDF2's plus (y - prediction)/(t - t[2]). */
static void add_bdf3(System *system, double share, Instant *instant) {
    const double rate = share / (instant->t - system->history.t[2]);
    instant->rate += rate;
    extend(system, system->origin, rate / instant->rate, system->predicted, system->origin);
}

/* Walls that cannot be drawn at a later time may still let a shorter step succeed. */
static Status reach_time(System *system, double t, Error *error) {
    const Status status = system_set_time(system, t, error);
    return status == STATUS_BAD_INPUT ? STATUS_RETRY : status;
}

/* Solve from the prediction, which keeps its mesh relaxed. */
static Status correct(System *system, const Instant *instant, NewtonPreset preset, Error *error) {
    const Model *model = &system->model;
    if (!system->setup->on_spines)
        smooth_predictor(model, model_position(model, system->history.level[0]),
                         model_position(model, system->predicted));
    TRY(reach_time(system, instant->t, error));
    if (system_moves(system))
        TRY(system_relax(system, system->predicted, error));
    totals_copy(model, system->history.level[0], system->predicted);
    system_copy(system, system->trial, system->predicted);

    return active_set_solve(system, instant, preset, system->trial, error);
}

/* Means over the area, by the middles of the cells' sides. The root mean square of the miss would
 * let the ripples at a tip or a contact line, which soon die, set the step for the whole flow. So
 * relative to the speed, it counts for no more than this many times what the plain means give. It
 * seldom exceeds that unless the miss is more concentrated than the flow. */
static const double most_over_mean = 1.5;

static StepError measure_velocities(const System *system) {
    const Mesh *mesh = system->mesh;
    const Vec2 *x = model_position(&system->model, system->trial);
    const Vec2 *u = state_velocity(system->trial), *guess = state_velocity(system->predicted);
    const int corners = cell_corners(mesh->shape);
    double misses = 0, mean_miss = 0, mean_speed = 0, speeds = 0, total = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const int *node = mesh_cell(mesh, cell);
        const double area =
            vec_cross(vec_sub(x[node[1]], x[node[0]]), vec_sub(x[node[2]], x[node[0]]));
        for (int k = corners; k < 2 * corners; k++) {
            const Vec2 miss = vec_sub(u[node[k]], guess[node[k]]);
            misses += area * vec_dot(miss, miss);
            speeds += area * vec_dot(u[node[k]], u[node[k]]);
            mean_miss += area * vec_length(miss);
            mean_speed += area * vec_length(u[node[k]]);
            total += area;
        }
    }
    const double speed = sqrt(speeds / total);
    return (StepError){
        .velocity = fmin(sqrt(misses / total), most_over_mean * speed * mean_miss / mean_speed),
        .speed = speed};
}

/* The root mean square over the nodes, which gather where the field has thin layers. */
static double measure_field(const System *system, int f, const Scales *scales) {
    const Model *model = &system->model;
    const Field *field = model->problem->fields[f];
    const double scale = field->scale(field, model, system->trial, scales);
    double sum = 0;
    for (int dof = model->space.field[f].first; dof < model->space.field[f].end; dof++)
        sum += (system->trial[dof] - system->predicted[dof]) *
               (system->trial[dof] - system->predicted[dof]);
    return sum > 0 && scale > 0 ? sqrt(sum / system->numbering.count_of_field[f]) / scale : 0;
}

/* The largest miss of any later field with a time derivative, over its scale. */
static double measure_other_fields(const System *system) {
    const Model *model = &system->model;
    if (model->space.field_count == FLOW_FIELDS)
        return 0;
    const Scales scales = scales_of(model, system->trial, system->instant.t);
    double largest = 0;
    for (int f = FLOW_FIELDS; f < model->space.field_count; f++)
        if (field_has_time_derivative(model->problem->fields[f]) &&
            model->problem->fields[f]->scale)
            largest = fmax(largest, measure_field(system, f, &scales));
    return largest;
}

/* The error is a share of the distance from the prediction (Milne's device). */
static StepError estimate_error(const System *system, double share, int order) {
    const Model *model = &system->model;
    const Vec2 *x = model_position(model, system->trial);
    const Vec2 *x_guess = model_position(model, system->predicted);
    double surface = 0;
    for (int c = 0; c < model->surfaces.chain_count; c++) {
        const Chain *chain = &model->surfaces.chains[c];
        for (int i = 0; i < chain->node_count; i++) {
            const Vec2 miss = vec_sub(x[chain->nodes[i]], x_guess[chain->nodes[i]]);
            surface = fmax(surface, fabs(vec_dot(miss, chain_normal(chain, x, i))) /
                                        scales_reach(model, chain, x, i));
        }
    }
    StepError error = measure_velocities(system);
    error.surface = share * fmax(surface, measure_other_fields(system));
    error.surface =
        fmax(error.surface,
             volume_step_error(system, system->trial, system->instant.t - system->history.t[0]));
    /* Without inertia an error of velocity does not last, and only warns of fast changes. */
    error.velocity *= problem_has_inertia(model->problem) ? share : 0.1 * share;
    error.order = order;
    return error;
}

/* Alexander's (1977) L-stable method. Each stage is a backward Euler step of the same length. */
static Status sdirk2(System *system, double t, Error *error) {
    const double gamma = 1 - sqrt(0.5), start = system->history.t[0], stage = gamma * (t - start);
    double *now = system->history.level[0];
    Instant instant = {.t = start + stage, .rate = 1 / stage, .origin = system->origin};
    system_copy(system, system->origin, now);
    system_copy(system, system->predicted, now);
    TRY(correct(system, &instant, NEWTON_FIRST_STEP, error));
    extend(system, now, (1 - gamma) / gamma, system->trial, system->origin);
    extend(system, now, 1 / gamma, system->trial, system->predicted);
    instant.t = t;
    return correct(system, &instant, NEWTON_TIME_STEP, error);
}

Status stepper_try(System *system, double t, StepError *estimate, Error *error) {
    const History *history = &system->history;
    hysteresis_anchor(&system->model, history->level[0], history->t[0]);
    if (system->model.walls) {
        TRY(reach_time(system, t, error));
        TRY(moving_walls_check_continuity(system->model.walls, history->t[0], t,
                                          system->model.length, error));
    }
    if (history->count == 1) {
        TRY(sdirk2(system, t, error));
        *estimate = estimate_error(system, 0.1, 2);
        return STATUS_OK;
    }
    Instant instant = bdf2(system, 0, t);
    extrapolate(system, t, system->predicted);
    const double third = bdf3_share(system, t), second = 1 - third;
    if (third > 0)
        add_bdf3(system, third, &instant);
    TRY(correct(system, &instant, NEWTON_TIME_STEP, error));
    *estimate =
        history->count == 2
            ? estimate_error(system, 0.05, 2)
            : estimate_error(system, second / (second + instant.rate * (t - history->t[2])), 3);
    return STATUS_OK;
}

void stepper_accept(System *system, double t) {
    History *history = &system->history;
    double *spare = history->level[MAX_LEVELS - 1];
    volume_count_step(system, system->trial, t - history->t[0]);
    for (int s = 0; s < system->model.problem->scalar_count; s++)
        system->scalar_corrected[s] += system->scalar_restored[s];
    for (int k = MAX_LEVELS - 1; k > 0; k--) {
        history->level[k] = history->level[k - 1];
        history->t[k] = history->t[k - 1];
    }
    history->level[0] = system->trial;
    history->t[0] = t;
    history->count += history->count < MAX_LEVELS;
    system->trial = spare;
    if (system->mesh->shape == CELL_TRIANGLE)
        cusps_follow(&system->model, model_position(&system->model, history->level[0]),
                     system->setup->cusp_onset, 0.2);
}

/* A viscosity that changes by decades from rest is approached through ever lower floors on the
 * shear rate. */
static Status solve_from_rest(System *system, Instant instant, const double *guess, double *state,
                              Error *error) {
    double *regularised = system->trial;
    system_copy(system, state, guess);
    Status status = active_set_solve(system, &instant, NEWTON_INITIAL, state, error);
    if (status != STATUS_RETRY || problem_is_newtonian(system->model.problem))
        return status;
    system_copy(system, state, guess);
    for (int decade = 8; decade >= -8; decade--) {
        instant.homotopy.least_shear = pow(10, decade);
        system_copy(system, regularised, state);
        status = active_set_solve(system, &instant, NEWTON_LOOSE, regularised, error);
        if (status == STATUS_OK)
            system_copy(system, state, regularised);
        else if (status != STATUS_RETRY && status != STATUS_BAD_INPUT)
            return status;
    }
    instant.homotopy.least_shear = 0;
    return active_set_solve(system, &instant, NEWTON_INITIAL, state, error);
}

/* Find the start of a field, and the origin that gives its rate, from its values after two steps.
 */
static void lead_back(System *system, int f, const double *first, const double *second) {
    const FieldDofs *dofs = &system->model.space.field[f];
    const Evolution evolution = system->model.problem->fields[f]->evolution;
    double *now = system->history.level[0];
    for (int i = dofs->first; i < dofs->end; i++) {
        const double change = second[i] - first[i];
        if (evolution != EVOLUTION_DIFFERENTIAL)
            now[i] = evolution == EVOLUTION_PROJECTED ? first[i] - change : second[i];
        system->origin[i] = now[i] - change;
    }
}

/* The way that each node goes with the walls in a moment. It is the difference of two relaxed
 * meshes, as relaxing also moves nodes where the walls do not. */
static Status find_wall_shift(System *system, double moment, double *shift, Error *error) {
    const FieldDofs *position = &system->model.space.field[FIELD_POSITION];
    for (int k = 0; k < 2 && system->model.walls; k++) {
        system_copy(system, system->trial, system->history.level[0]);
        TRY(system_set_time(system, system->history.t[0] + k * moment, error));
        TRY(system_relax(system, system->trial, error));
        for (int i = position->first; i < position->end; i++)
            shift[i] = system->trial[i] - k * shift[i];
    }
    return STATUS_OK;
}

/* The steps of a start, as shares of its span. In the short one a contact line may move by so few
 * bits of its position that its speed is noise, and with it an angle that depends on the speed. */
static const double short_moment = 1e-5, long_moment = 1e-3;

/* What the start works in. */
typedef struct {
    double *shift, *guess, *first; /* states */
    double *volumes;               /* for each body */
} Start;

/* Two very short backward Euler steps. The first takes the impulse that removes any divergence, the
 * second finds the pressure, and the line through both leads back to the start. */
static Status project(System *system, double moment, const Start *start, Error *error) {
    const Model *model = &system->model;
    double *now = system->history.level[0], *first = start->first, *second = system->trial;
    double *volumes = start->volumes;
    Instant instant = {
        .t = system->history.t[0] + moment, .rate = 1 / moment, .origin = now, .is_impulse = true};
    hysteresis_anchor(&system->model, now, system->history.t[0]);
    TRY(find_wall_shift(system, moment, start->shift, error));
    for (int i = 0; i < model->dof_count; i++)
        start->guess[i] = now[i] + start->shift[i];
    TRY(solve_from_rest(system, instant, start->guess, first, error));
    system->factors.usable = true;
    for (int i = 0; i < model->dof_count; i++)
        second[i] = first[i] + start->shift[i];
    instant.t += moment;
    instant.origin = first;
    TRY(active_set_solve(system, &instant, NEWTON_INITIAL, second, error));
    for (int b = 0; b < model->bodies.count; b++)
        volumes[b] = body_dofs(model, now, b)[DOF_VOLUME];
    for (int f = 0; f < model->space.field_count; f++)
        lead_back(system, f, first, second);
    for (int b = 0; b < model->bodies.count; b++) { /* the bodies' only values with a memory */
        double *volume = &body_dofs(model, now, b)[DOF_VOLUME];
        body_dofs(model, system->origin, b)[DOF_VOLUME] += volumes[b] - *volume;
        *volume = volumes[b];
    }
    totals_restore(model, now, NULL);

    return STATUS_OK;
}

Status stepper_start(System *system, double span, Error *error) {
    History *history = &system->history;
    Arena arena = {0};
    const int size = system->model.dof_count;
    const Start start = {NEW(&arena, double, size), NEW(&arena, double, size),
                         NEW(&arena, double, size),
                         NEW(&arena, double, system->model.bodies.count)};
    Status status =
        arena.failed ? FAIL_MEMORY(error) : project(system, short_moment * span, &start, error);
    if (status == STATUS_RETRY)
        status = project(system, long_moment * span, &start, error);
    arena_release(&arena);
    system->instant.origin = system->origin;
    TRY(status);
    history->count = 1;
    system->instant.t = history->t[0];
    return system_impose(system, history->t[0], history->level[0], error);
}

/* A velocity from another mesh is not free of divergence on this one. The next step would mend that
 * with an impulse, a spike of pressure that grows as the step shrinks. So the last step is taken
 * again, and what it changes is added to the whole history, which leaves the rates as they were. */
Status stepper_settle(System *system, Error *error) {
    History *history = &system->history;
    const Instant instant = bdf2(system, 1, history->t[0]);
    system_copy(system, system->trial, history->level[0]);
    TRY(active_set_solve_held(system, &instant, NEWTON_TIME_STEP, system->trial, error));
    const Problem *problem = system->model.problem;
    for (int f = 0; f < problem->field_count; f++) {
        const FieldDofs *dofs = &system->model.space.field[f];
        if (problem_has_inertia(problem) && !field_has_time_derivative(problem->fields[f]) &&
            !problem->fields[f]->scalar)
            continue; /* the pressure has taken the impulse */
        for (int i = dofs->first; i < dofs->end; i++) {
            const double change = system->trial[i] - history->level[0][i];
            for (int k = 0; k < history->count; k++)
                history->level[k][i] += change;
        }
    }
    for (int k = 0; k < history->count; k++) {
        TRY(volume_restore(system, history->level[k], true, error));
        totals_restore(&system->model, history->level[k], NULL);
    }
    return STATUS_OK;
}
