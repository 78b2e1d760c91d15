/* A complex system is solved as a real one, with each entry a + ib as the block [a -b; b a]. */
#include "linalg/shifted.h"

#include <limits.h>
#include <math.h>
#include <string.h>

Status shifted_init(Shifted *shifted, const Eigenproblem *problem, Error *error) {
    const Sparse *mass = problem->mass;
    *shifted = (Shifted){.problem = problem};
    shifted->active = NEW(&shifted->arena, int, mass->size);
    shifted->unit = NEW(&shifted->arena, double, mass->size);
    shifted->real = NEW(&shifted->arena, double, mass->size);
    shifted->imaginary = NEW(&shifted->arena, double, mass->size);
    shifted->work = NEW(&shifted->arena, double, 2 * (size_t)mass->size);
    if (shifted->arena.failed)
        return FAIL_MEMORY(error);
    double *column_sum = shifted->work;
    for (int k = 0; k < sparse_entries(mass); k++)
        column_sum[mass->column[k]] += fabs(mass->value[k]);
    for (int j = 0; j < mass->size; j++)
        if (column_sum[j] != 0)
            shifted->active[shifted->active_count++] = j;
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
                                                 .value = NEW(arena, double, entries)},
                                      .scaling = scaling_allocate(arena, size)};
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}

Status shifted_factor(Shifted *shifted, double complex shift, Error *error) {
    ShiftedSystem *system = &shifted->system;
    const int width = cimag(shift) == 0 ? 1 : 2;
    if (width != system->width)
        TRY(allocate_system(shifted, width, error));
    if (shifted->problem->cancelled && atomic_load(shifted->problem->cancelled))
        return FAIL(error, STATUS_CANCELLED, "interrupted");
    fill_system(shifted->problem, shift, system);
    if (!system->solver)
        TRY(direct_create(&system->matrix, shifted->problem->threads, &system->solver, error));
    TRY(direct_factor(system->solver, error));
    scaling_find(&system->scaling, &system->matrix);
    for (int a = 0; a < shifted->active_count; a++)
        shifted->unit[a] = system->scaling.column[(size_t)width * shifted->active[a]];
    return STATUS_OK;
}

static Status solve(Shifted *shifted, Error *error) {
    Direct *solver = shifted->system.solver;
    if (shifted->system.width == 1) {
        TRY(direct_solve(solver, shifted->real, error));
        return direct_solve(solver, shifted->imaginary, error);
    }
    const size_t size = (size_t)shifted->problem->mass->size;
    for (size_t i = 0; i < size; i++) {
        shifted->work[2 * i] = shifted->real[i];
        shifted->work[2 * i + 1] = shifted->imaginary[i];
    }
    TRY(direct_solve(solver, shifted->work, error));
    for (size_t i = 0; i < size; i++) {
        shifted->real[i] = shifted->work[2 * i];
        shifted->imaginary[i] = shifted->work[2 * i + 1];
    }
    return STATUS_OK;
}

Status shifted_apply(Shifted *shifted, const double complex *x, double complex *y, Error *error) {
    const Sparse *mass = shifted->problem->mass;
    double *real = shifted->work;
    double *imaginary = shifted->work + mass->size;
    memset(shifted->work, 0, 2 * (size_t)mass->size * sizeof(double));
    for (int a = 0; a < shifted->active_count; a++) {
        real[shifted->active[a]] = shifted->unit[a] * creal(x[a]);
        imaginary[shifted->active[a]] = shifted->unit[a] * cimag(x[a]);
    }
    sparse_multiply(mass, real, shifted->real);
    sparse_multiply(mass, imaginary, shifted->imaginary);
    TRY(solve(shifted, error));
    for (int a = 0; a < shifted->active_count; a++) {
        const int i = shifted->active[a];
        y[a] = (shifted->real[i] + I * shifted->imaginary[i]) / shifted->unit[a];
    }
    return STATUS_OK;
}
