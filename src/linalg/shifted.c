/* A complex system is solved as a real one, with each entry a + ib as the block [a -b; b a]. */
#include "linalg/shifted.h"

#include <limits.h>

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
    shifted->product = NEW(arena, double, size);
    shifted->solution = NEW(arena, double, 2 * (size_t)size);
    if (arena->failed)
        return FAIL_MEMORY(error);
    compress(problem->mass, place, &shifted->mass);
    return STATUS_OK;
}

static void release_system(Shifted *shifted) {
    direct_destroy(shifted->system.solver);
    arena_release(&shifted->system_arena);
    shifted->system = (ShiftedSystem){0};
}

void shifted_release(Shifted *shifted) {
    release_system(shifted);
    arena_release(&shifted->arena);
}

static void fill_system(const Eigenproblem *problem, double complex shift, ShiftedSystem *system) {
    const Sparse *jacobian = problem->jacobian;
    Sparse *matrix = &system->matrix;
    int next = 0;
    for (int row = 0; row < matrix->size; row++) {
        const int i = row / system->width;
        const int part = row % system->width;
        for (int k = jacobian->row_start[i]; k < jacobian->row_start[i + 1]; k++) {
            const double a = jacobian->value[k] + creal(shift) * problem->mass->value[k];
            const double b = cimag(shift) * problem->mass->value[k];
            const double block[2][2] = {{a, -b}, {b, a}};
            for (int other = 0; other < system->width; other++, next++) {
                matrix->column[next] = system->width * jacobian->column[k] + other;
                matrix->value[next] = block[part][other];
            }
        }
        matrix->row_start[row + 1] = next;
    }
}

static Status allocate_system(Shifted *shifted, int width, Error *error) {
    const Sparse *jacobian = shifted->problem->jacobian;
    if (sparse_entries(jacobian) > INT_MAX / 4)
        return FAIL(error, STATUS_FAILED, "the system is too large to find its eigenvalues");
    release_system(shifted);
    Arena *arena = &shifted->system_arena;
    const int size = width * jacobian->size;
    const int entries = width * width * sparse_entries(jacobian);
    shifted->system = (ShiftedSystem){.width = width,
                                      .matrix = {.size = size,
                                                 .row_start = NEW(arena, int, size + 1),
                                                 .column = NEW(arena, int, entries),
                                                 .value = NEW(arena, double, entries)}};
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}

Status shifted_factor(Shifted *shifted, double complex shift, Error *error) {
    ShiftedSystem *system = &shifted->system;
    const int width = cimag(shift) == 0 ? 1 : 2;
    if (width != system->width)
        TRY(allocate_system(shifted, width, error));
    shifted->shift = shift;
    fill_system(shifted->problem, shift, system);
    if (!system->solver) {
        TRY(direct_create(&system->matrix, shifted->problem->threads, &system->solver, error));
        direct_set_watch(system->solver, shifted->problem->watch);
    }
    TRY(direct_factor(system->solver, error));
    const double *unit = direct_units(system->solver);
    for (int a = 0; a < shifted->active_count; a++)
        shifted->unit[a] = unit[(size_t)width * shifted->active[a]];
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
    return direct_solve(shifted->system.solver, shifted->solution, error);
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
