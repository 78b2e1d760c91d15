#include "linalg/direct.h"

#include "linalg/mumps.h"

#include <math.h>

/* Limits on the trial solve of the scaled system, whose matrix and right-hand side have norms of
 * about 1. The norm of the solution is then a lower bound on the condition number. */
static const double MAX_BACKWARD_ERROR = 1e-10;
static const double MAX_CONDITION = 1e14;

struct Direct {
    Arena arena;
    const Sparse *matrix;
    Scaling scaling;
    Mumps *mumps;
    bool factored;
    DirectCost cost;
    double *trial, *product;
};

Status direct_create(const Sparse *matrix, int threads, Direct **solver, Error *error) {
    (void)threads;
    Arena arena = {0};
    Direct *self = NEW(&arena, Direct, 1);
    const Direct parts = {.matrix = matrix,
                          .scaling = scaling_allocate(&arena, matrix->size),
                          .trial = NEW(&arena, double, matrix->size),
                          .product = NEW(&arena, double, matrix->size)};
    *solver = NULL;
    if (arena.failed) {
        arena_release(&arena);
        return FAIL_MEMORY(error);
    }
    *self = parts;
    self->arena = arena;
    *solver = self;
    return STATUS_OK;
}

void direct_destroy(Direct *solver) {
    if (!solver)
        return;
    mumps_destroy(solver->mumps);
    Arena arena = solver->arena;
    arena_release(&arena);
}

static void scale(double *x, const double *factor, int size) {
    for (int i = 0; i < size; i++)
        x[i] *= factor[i];
}

static Status check_factors(Direct *solver, Error *error) {
    const int size = solver->matrix->size;
    double *x = solver->trial;
    for (int i = 0; i < size; i++)
        x[i] = sparse_noise(i);
    TRY(mumps_solve(solver->mumps, x, error));
    double norm = 1;
    for (int i = 0; i < size; i++) {
        if (!(fabs(x[i]) < MAX_CONDITION))
            return FAIL(error, STATUS_RETRY, "the matrix is singular to working precision");
        norm = fabs(x[i]) > norm ? fabs(x[i]) : norm;
    }
    scale(x, solver->scaling.column, size);
    sparse_multiply(solver->matrix, x, solver->product);
    for (int i = 0; i < size; i++) {
        const double residual = solver->scaling.row[i] * solver->product[i] - sparse_noise(i);
        if (!(fabs(residual) <= MAX_BACKWARD_ERROR * norm))
            return FAIL(error, STATUS_RETRY, "the factors of the matrix are inaccurate");
    }
    return STATUS_OK;
}

Status direct_factor(Direct *solver, Error *error) {
    solver->factored = false;
    if (!scaling_find(&solver->scaling, solver->matrix))
        return FAIL(error, STATUS_RETRY, "the matrix is singular or not finite");
    if (!solver->mumps)
        TRY(mumps_create(solver->matrix, &solver->mumps, error));
    TRY(mumps_factor(solver->mumps, &solver->scaling, &solver->cost, error));
    TRY(check_factors(solver, error));
    solver->factored = true;
    return STATUS_OK;
}

Status direct_solve(Direct *solver, double *x, Error *error) {
    if (!solver->factored)
        return FAIL(error, STATUS_FAILED, "the matrix has not been factored");
    scale(x, solver->scaling.row, solver->matrix->size);
    TRY(mumps_solve(solver->mumps, x, error));
    scale(x, solver->scaling.column, solver->matrix->size);
    return STATUS_OK;
}

DirectCost direct_cost(const Direct *solver) {
    return solver->cost;
}
