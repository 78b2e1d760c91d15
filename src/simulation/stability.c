/* Small disturbances of a steady state grow as exp(lambda t), where (J + lambda M) v = 0. The
 * Jacobian is linear in the rate of a time step, which gives both J and M. */
#include "linalg/eigen.h"
#include "physics/scales.h"
#include "simulation/fields.h"
#include "simulation/steady.h"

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
    for (int i = 0; i < model->scalar_count; i++)
        if (model->scalars[i].kind == SCALAR_BRACE)
            return true;
    return false;
}

static Status find_modes(Simulation *self, Arena *arena, Eigenpair *pairs, int *found) {
    System *system = self->system;
    const Sparse *jacobian = &system->pattern.matrix;
    const int entries = sparse_entries(jacobian);
    const Scales scales = scales_of(&system->model, current_state(self), current_time(self));
    const double rate = 1 / scales_time(&system->model, &scales);
    Instant instant = steady_instant(self);
    instant.turning = true;
    instant.holding = instant.holding && is_adrift(&system->model);
    TRY(system_impose(system, instant.t, current_state(self), &self->error));
    system_copy(system, system->origin, current_state(self));
    instant.rate = rate;
    TRY(system_assemble(system, &instant, current_state(self), true, &self->error));
    Sparse mass = *jacobian;
    mass.value = COPY(arena, double, jacobian->value, entries);
    if (!mass.value)
        return FAIL_MEMORY(&self->error);
    instant.rate = 0;
    TRY(system_assemble(system, &instant, current_state(self), true, &self->error));
    for (int i = 0; i < entries; i++) {
        const double change = mass.value[i] - jacobian->value[i];
        mass.value[i] = fabs(change) > 1e-14 * fabs(jacobian->value[i]) ? change / rate : 0;
    }
    const Eigenproblem problem = {jacobian,
                                  &mass,
                                  rate,
                                  highest_frequency(&system->model, &scales),
                                  self->setup.share.threads,
                                  &self->setup.cancelled};
    const int asked = current_stage(self)->modes;
    TRY(eigen_rightmost(&problem, asked, pairs, found, &self->error));
    if (*found > 0 && *found < asked)
        simulation_warn(
            self,
            "stability: only the leading %d of %d modes could be computed; rounding hides any "
            "that are more damped",
            *found, asked);
    return STATUS_OK;
}

static Status write_mode(Simulation *self, int index, const Eigenpair *pair) {
    Arena arena = {0};
    Frame real, imaginary;
    const bool oscillates = pair->frequency > 0;
    Status status = fields_of_mode(self, &arena, pair->real, &real);
    if (status == STATUS_OK && oscillates)
        status = fields_of_mode(self, &arena, pair->imaginary, &imaginary);
    if (status == STATUS_OK)
        status = results_add_mode(self->results, index, pair->growth, pair->frequency, &real,
                                  oscillates ? &imaginary : NULL, &self->error);
    arena_release(&arena);
    return status;
}

/* Scale a mode so that its largest velocity is 1. */
static void normalise(const System *system, Eigenpair *pair) {
    double complex largest = 0;
    for (int i = 0; i < system_size(system); i++)
        if (system->numbering.kind[i] == UNKNOWN_VELOCITY &&
            hypot(pair->real[i], pair->imaginary[i]) > cabs(largest))
            largest = pair->real[i] + I * pair->imaginary[i];
    for (int i = 0; i < system_size(system) && largest != 0; i++) {
        const double complex value = (pair->real[i] + I * pair->imaginary[i]) / largest;
        pair->real[i] = creal(value);
        pair->imaginary[i] = cimag(value);
    }
}

static Status analyse(Simulation *self, Arena *arena) {
    const int wanted = current_stage(self)->modes;
    Eigenpair *pairs = NEW(arena, Eigenpair, wanted);
    for (int i = 0; i < wanted && pairs; i++) {
        pairs[i].real = NEW(arena, double, system_size(self->system));
        pairs[i].imaginary = NEW(arena, double, system_size(self->system));
    }
    if (!pairs || arena->failed)
        return FAIL_MEMORY(&self->error);
    int found = 0;
    TRY(find_modes(self, arena, pairs, &found));
    if (found == 0)
        return FAIL_AT(
            &self->error, &current_stage(self)->source,
            "a flow with no density and no free surface has no modes; give it one of them");
    self->findings.growth_rate = pairs[0].growth;
    self->findings.frequency = pairs[0].frequency;
    for (int i = 0; i < found && self->results; i++) {
        normalise(self->system, &pairs[i]);
        TRY(write_mode(self, i, &pairs[i]));
    }
    return STATUS_OK;
}

static Status advance(Simulation *self) {
    TRY(steady_solve(self));
    Arena arena = {0};
    const Status status = analyse(self, &arena);
    arena_release(&arena);
    return status;
}

const StageRunner stability_runner = {advance, done_after_one_row};
