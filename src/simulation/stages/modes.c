/* Small disturbances of a steady state grow as exp(lambda t), where (J + lambda M) v = 0. The
 * Jacobian is linear in the rate of a time step, which gives both J and M. */
#include "simulation/stages/modes.h"

#include "physics/scales.h"
#include "simulation/stages/steady.h"

/* The shortest outline of a solid or a surface, which may shed the fastest waves. */
static double smallest_feature(const Model *model) {
    const Layout *layout = &model->mesh->layout;
    double size = model->length;
    for (int p = 0; p < layout->piece_count; p++)
        size = fmin(size, piece_moments(model->mesh, model->mesh->x, p, false).surface / M_PI);
    return fmax(size, model->length / 100);
}

static double highest_frequency(const Model *model, const Scales *scales) {
    const double waves = scales->density > 0 && model->surfaces.chain_count > 0
                             ? sqrt(scales->stress / scales->density)
                             : 0;
    return fmax(20 * fmax(scales->speed, waves) / model->length,
                3 * scales->speed / smallest_feature(model)) /
           expr_value(model->problem->strouhal);
}

/* Holding a centroid could hide a mode that moves it, unless no wall is there to tell. */
static bool is_adrift(const Model *model) {
    for (int i = 0; i < model->global_count; i++)
        if (model->globals[i].kind == RIGID_BODY_MULTIPLIER)
            return true;
    return false;
}

/* Leaves J in the system's pattern. The values of M are in the arena. */
static Status linearise(Simulation *self, double rate, Arena *arena, Sparse *mass) {
    System *system = self->system;
    const Sparse *jacobian = &system->pattern.matrix;
    const int entries = sparse_entries(jacobian);
    Instant instant = steady_instant(self);
    instant.turning = true;
    instant.fixes_centroids = instant.fixes_centroids && is_adrift(&system->model);
    TRY(system_impose(system, instant.t, current_state(self), &self->error));
    system_copy(system, system->origin, current_state(self));
    instant.rate = rate;
    TRY(system_assemble(system, &instant, current_state(self), true, &self->error));
    *mass = *jacobian;
    mass->value = COPY(arena, double, jacobian->value, entries);
    if (!mass->value)
        return FAIL_MEMORY(&self->error);
    instant.rate = 0;
    TRY(system_assemble(system, &instant, current_state(self), true, &self->error));
    for (int i = 0; i < entries; i++) {
        const double change = mass->value[i] - jacobian->value[i];
        mass->value[i] = fabs(change) > 1e-14 * fabs(jacobian->value[i]) ? change / rate : 0;
    }
    return STATUS_OK;
}

static Status pose(Simulation *self, Arena *arena, Sparse *mass, Eigenproblem *problem) {
    const Model *model = current_model(self);
    const Scales scales = current_scales(self);
    *problem = (Eigenproblem){.jacobian = &self->system->pattern.matrix,
                              .mass = mass,
                              .rate = 1 / scales_time(model, &scales),
                              .max_frequency = highest_frequency(model, &scales),
                              .threads = self->setup.share.threads,
                              .watch = &self->setup.watch};
    self->setup.pace = expr_value(model->problem->strouhal) * problem->rate;
    const Status status = linearise(self, problem->rate, arena, mass);
    self->setup.pace = 0;
    return status;
}

static Eigenpair allocate_pair(const System *system, Arena *arena) {
    return (Eigenpair){.real = NEW(arena, double, system_size(system)),
                       .imaginary = NEW(arena, double, system_size(system))};
}

/* Scale a mode so that its largest velocity is 1. */
static void normalise(const System *system, Eigenpair *pair) {
    double complex largest = 0;
    for (int i = 0; i < system_size(system); i++)
        if (system->numbering.field[i] == FIELD_VELOCITY &&
            hypot(pair->real[i], pair->imaginary[i]) > cabs(largest))
            largest = pair->real[i] + I * pair->imaginary[i];
    for (int i = 0; i < system_size(system) && largest != 0; i++) {
        const double complex value = (pair->real[i] + I * pair->imaginary[i]) / largest;
        pair->real[i] = creal(value);
        pair->imaginary[i] = cimag(value);
    }
}

Status modes_find(Simulation *self, int wanted, Arena *arena, Modes *modes) {
    *modes = (Modes){.wanted = wanted, .pairs = NEW(arena, Eigenpair, wanted)};
    for (int i = 0; i < wanted && modes->pairs; i++)
        modes->pairs[i] = allocate_pair(self->system, arena);
    if (!modes->pairs || arena->failed)
        return FAIL_MEMORY(&self->error);
    Sparse mass;
    Eigenproblem problem;
    TRY(pose(self, arena, &mass, &problem));
    TRY(eigen_rightmost(&problem, wanted, modes->pairs, &modes->outcome, &self->error));
    modes->max_frequency = problem.max_frequency;
    for (int i = 0; i < modes->outcome.found; i++)
        normalise(self->system, &modes->pairs[i]);
    return STATUS_OK;
}
