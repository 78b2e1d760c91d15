#include "linalg/shifted.h"

/* Returns the number of entries of M that are not zero. */
static int find_active(Shifted *shifted, int *place) {
    const Sparse *mass = shifted->problem->mass;
    int entries = 0;
    for (int k = 0; k < sparse_entries(mass); k++) {
        place[mass->column[k]] |= mass->value[k] != 0;
        entries += mass->value[k] != 0;
    }
    for (int j = 0; j < mass->size; j++)
        if (place[j]) {
            place[j] = shifted->active_count;
            shifted->active[shifted->active_count++] = j;
        }
    return entries;
}

static void compress(const Sparse *mass, const int *place, Sparse *compressed) {
    int next = 0;
    for (int i = 0; i < mass->size; i++) {
        for (int k = mass->row_start[i]; k < mass->row_start[i + 1]; k++)
            if (mass->value[k] != 0) {
                compressed->column[next] = place[mass->column[k]];
                compressed->value[next++] = mass->value[k];
            }
        compressed->row_start[i + 1] = next;
    }
}

Status shifted_init(Shifted *shifted, const Eigenproblem *problem, Error *error) {
    const int size = problem->mass->size;
    *shifted = (Shifted){.problem = problem};
    Arena *arena = &shifted->arena;
    int *place = NEW(arena, int, size);
    shifted->active = NEW(arena, int, size);
    if (arena->failed)
        return FAIL_MEMORY(error);
    const int entries = find_active(shifted, place);
    shifted->mass = (Sparse){.size = size,
                             .row_start = NEW(arena, int, size + 1),
                             .column = NEW(arena, int, entries),
                             .value = NEW(arena, double, entries)};
    shifted->unit = NEW(arena, double, shifted->active_count);
    shifted->unscaled = NEW(arena, double, shifted->active_count);
    shifted->system.matrix = *problem->jacobian;
    shifted->system.matrix.value = NEW(arena, double, sparse_entries(problem->jacobian));
    shifted->system.imaginary = NEW(arena, double, sparse_entries(problem->jacobian));
    shifted->product = NEW(arena, double, size);
    shifted->solution = NEW(arena, double, 2 * (size_t)size);
    if (arena->failed)
        return FAIL_MEMORY(error);
    compress(problem->mass, place, &shifted->mass);
    return STATUS_OK;
}

static void release_factors(ShiftedSystem *system) {
    direct_destroy(system->real_solver);
    complex_lu_destroy(system->complex_solver);
    system->real_solver = NULL;
    system->complex_solver = NULL;
}

void shifted_release(Shifted *shifted) {
    release_factors(&shifted->system);
    arena_release(&shifted->arena);
}

static Status factor_real(const Eigenproblem *problem, ShiftedSystem *system, Error *error) {
    if (!system->real_solver) {
        release_factors(system);
        TRY(direct_create(&system->matrix, problem->threads, &system->real_solver, error));
        direct_set_watch(system->real_solver, problem->watch);
    }
    return direct_factor(system->real_solver, error);
}

static Status factor_complex(const Eigenproblem *problem, ShiftedSystem *system, Error *error) {
    if (!system->complex_solver) {
        release_factors(system);
        system->complex_solver = complex_lu_create(
            &system->matrix, system->imaginary, kernels_widest(), problem->threads, problem->watch);
    }
    return system->complex_solver ? complex_lu_factor(system->complex_solver, error)
                                  : FAIL_MEMORY(error);
}

Status shifted_factor(Shifted *shifted, double complex shift, Error *error) {
    const Eigenproblem *problem = shifted->problem;
    ShiftedSystem *system = &shifted->system;
    const bool real = cimag(shift) == 0;
    shifted->shift = shift;
    system->width = real ? 1 : 2;
    for (int k = 0; k < sparse_entries(&system->matrix); k++) {
        system->matrix.value[k] =
            problem->jacobian->value[k] + creal(shift) * problem->mass->value[k];
        system->imaginary[k] = cimag(shift) * problem->mass->value[k];
    }
    TRY(real ? factor_real(problem, system, error) : factor_complex(problem, system, error));
    const double *unit =
        real ? direct_units(system->real_solver) : complex_lu_units(system->complex_solver);
    for (int a = 0; a < shifted->active_count; a++)
        shifted->unit[a] = unit[shifted->active[a]];
    return STATUS_OK;
}

/* Leaves T x in `solution`, with the parts of each unknown side by side. */
static Status solve(Shifted *shifted, const double *x, Error *error) {
    const size_t width = (size_t)shifted->system.width;
    TRY(watch_check(shifted->problem->watch, error));
    for (size_t part = 0; part < width; part++, x += shifted->active_count) {
        for (int a = 0; a < shifted->active_count; a++)
            shifted->unscaled[a] = shifted->unit[a] * x[a];
        sparse_multiply(&shifted->mass, shifted->unscaled, shifted->product);
        for (int i = 0; i < shifted->mass.size; i++)
            shifted->solution[width * i + part] = shifted->product[i];
    }
    shifted->solves++;
    if (width == 1)
        return direct_solve(shifted->system.real_solver, shifted->solution, error);
    complex_lu_solve(shifted->system.complex_solver, shifted->solution);
    return STATUS_OK;
}

Status shifted_apply(Shifted *shifted, const double *x, double *y, Error *error) {
    const size_t width = (size_t)shifted->system.width;
    TRY(solve(shifted, x, error));
    for (size_t part = 0; part < width; part++, y += shifted->active_count)
        for (int a = 0; a < shifted->active_count; a++)
            y[a] = shifted->solution[width * shifted->active[a] + part] / shifted->unit[a];
    return STATUS_OK;
}

Status shifted_expand(Shifted *shifted, const double *x, double *real, double *imaginary,
                      Error *error) {
    const size_t width = (size_t)shifted->system.width;
    TRY(solve(shifted, x, error));
    for (int i = 0; i < shifted->mass.size; i++)
        real[i] = shifted->solution[width * i];
    if (width == 1)
        TRY(solve(shifted, x + shifted->active_count, error));
    for (int i = 0; i < shifted->mass.size; i++)
        imaginary[i] = shifted->solution[width * i + width - 1];
    return STATUS_OK;
}
