/* Small disturbances of a steady state grow as exp(lambda t), where (J + lambda M) v = 0. The
 * Jacobian is linear in the rate of a time step, which gives both J and M. */
#include "simulation/stages/modes.h"

#include "physics/scalars.h"

#include <string.h>

/* The search covers frequencies up to this many times that at which the flow or a capillary wave
 * crosses the domain, and up to this many times that at which the flow passes the smallest solid: a
 * cylinder sheds at an angular frequency of about 1.3 U/D. A solid counts as no smaller than the
 * domain's width over the last number. */
static const double domain_frequencies = 20, shedding_frequencies = 3, widths_per_feature = 100;

/* The difference of two Jacobians is rounding where it is below this share of either. */
static const double rounding = 1e-14;

/* The shortest outline of a solid or a surface, which may shed the fastest waves. */
static double smallest_feature(const Model *model) {
    const Layout *layout = &model->mesh->layout;
    double size = model->length;
    for (int p = 0; p < layout->piece_count; p++)
        size = fmin(size, piece_moments(model->mesh, model->mesh->x, p, false).surface / M_PI);
    return fmax(size, model->length / widths_per_feature);
}

static double highest_frequency(const Model *model, const Scales *scales) {
    const double waves = scales->density > 0 && model->surfaces.chain_count > 0
                             ? sqrt(scales->stress / scales->density)
                             : 0;
    return fmax(domain_frequencies * fmax(scales->speed, waves) / model->length,
                shedding_frequencies * scales->speed / smallest_feature(model)) /
           expr_value(model->problem->strouhal);
}

/* Fixing a centroid could hide a mode that moves it, unless no wall is there to tell. */
static bool is_adrift(const Model *model) {
    for (int i = 0; i < model->global_count; i++)
        if (model->globals[i].kind == RIGID_BODY_MULTIPLIER)
            return true;
    return false;
}

/* Leaves J in the system's pattern. The values of M are in the arena. */
static Status linearise(System *system, Instant instant, double rate, Arena *arena, Sparse *mass,
                        Error *error) {
    const Sparse *jacobian = &system->pattern.matrix;
    const int entries = sparse_entries(jacobian);
    instant.turning = true;
    instant.fixes_centroids = instant.fixes_centroids && is_adrift(&system->model);
    TRY(system_impose(system, instant.t, newest_state(system), error));
    system_copy(system, system->origin, newest_state(system));
    instant.rate = rate;
    TRY(system_assemble(system, &instant, newest_state(system), true, error));
    *mass = *jacobian;
    mass->value = COPY(arena, double, jacobian->value, entries);
    if (!mass->value)
        return FAIL_MEMORY(error);
    instant.rate = 0;
    TRY(system_assemble(system, &instant, newest_state(system), true, error));
    for (int i = 0; i < entries; i++) {
        const double change = mass->value[i] - jacobian->value[i];
        mass->value[i] = fabs(change) > rounding * fabs(jacobian->value[i]) ? change / rate : 0;
    }
    return STATUS_OK;
}

static Status pose(System *system, const Instant *steady, Arena *arena, Sparse *mass,
                   Eigenproblem *problem, Error *error) {
    const Model *model = &system->model;
    const Scales scales = newest_scales(system);
    *problem = (Eigenproblem){.jacobian = &system->pattern.matrix,
                              .mass = mass,
                              .rate = 1 / scales_time(model, &scales),
                              .max_frequency = highest_frequency(model, &scales),
                              .threads = system->setup->share.threads,
                              .watch = &system->setup->watch};
    system->setup->pace = expr_value(model->problem->strouhal) * problem->rate;
    const Status status = linearise(system, *steady, problem->rate, arena, mass, error);
    system->setup->pace = 0;
    return status;
}

static Eigenpair allocate_pair(const System *system, Arena *arena) {
    return (Eigenpair){.real = NEW(arena, double, system_size(system)),
                       .imaginary = NEW(arena, double, system_size(system))};
}

static double complex largest_of(const System *system, const Eigenpair *pair, int field) {
    double complex largest = 0;
    for (int i = 0; i < system_size(system); i++)
        if (system->numbering.field[i] == field &&
            hypot(pair->real[i], pair->imaginary[i]) > cabs(largest))
            largest = pair->real[i] + I * pair->imaginary[i];
    return largest;
}

/* Scale a mode so that its largest velocity is 1. One whose flow could make less than this share of
 * its change of a scalar gets that value for the scalar instead. */
static const double least_flow = 1e-4;

static void normalise(const System *system, Eigenpair *pair) {
    const Model *model = &system->model;
    const Scales scales = newest_scales(system);
    double complex largest = largest_of(system, pair, FIELD_VELOCITY);
    const double speed = fmax(scales.speed, scalars_diffusivity(model) / model->length);
    double size = largest == 0 ? 0 : cabs(largest) / speed / least_flow;
    for (const Scalar *scalar = model->problem->scalars; scalar < scalars_end(model->problem);
         scalar++) {
        const double complex own = largest_of(system, pair, scalar->field);
        const double scale = scalar_scale(model, scalar, newest_state(system));
        const double relative = cabs(own) / (scale > 0 ? scale : 1);
        largest = relative > size ? own : largest;
        size = fmax(size, relative);
    }
    for (int i = 0; i < system_size(system) && largest != 0; i++) {
        const double complex value = (pair->real[i] + I * pair->imaginary[i]) / largest;
        pair->real[i] = creal(value);
        pair->imaginary[i] = cimag(value);
    }
}

Status modes_find(System *system, const Instant *steady, int wanted, Arena *arena, Modes *modes,
                  Error *error) {
    *modes = (Modes){.wanted = wanted, .pairs = NEW(arena, Eigenpair, wanted)};
    for (int i = 0; i < wanted && modes->pairs; i++)
        modes->pairs[i] = allocate_pair(system, arena);
    if (!modes->pairs || arena->failed)
        return FAIL_MEMORY(error);
    Sparse mass;
    Eigenproblem problem;
    TRY(pose(system, steady, arena, &mass, &problem, error));
    TRY(eigen_rightmost(&problem, wanted, modes->pairs, &modes->outcome, error));
    modes->max_frequency = problem.max_frequency;
    for (int i = 0; i < modes->outcome.found; i++)
        normalise(system, &modes->pairs[i]);
    return STATUS_OK;
}

bool mode_is_flow(const System *system, const Eigenpair *pair) {
    return fabs(cabs(largest_of(system, pair, FIELD_VELOCITY)) - 1) < 1e-9;
}

void mode_to_state(const System *system, double amplitude, const double *part, double *state,
                   Vec2 *displacement) {
    const Model *model = &system->model;
    const size_t bytes = (size_t)model->mesh->node_count * sizeof(Vec2);
    memset(state, 0, (size_t)model->dof_count * sizeof *state);
    system_advance(system, amplitude, part, state);
    if (displacement)
        memcpy(displacement, model_position(model, state), bytes);
    memcpy(model_position(model, state), newest_positions(system), bytes);
}
