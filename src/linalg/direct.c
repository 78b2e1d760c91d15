#include "linalg/direct.h"

#include "linalg/frontal.h"
#include "linalg/mumps.h"

#include <math.h>
#include <string.h>

static const double DOUBTFUL_CONDITION = 1e7; /* above which the condition is estimated */
static const double MAX_ROUNDED_ERROR = 1e-3; /* relative, of the solution */

enum { REFINEMENTS = 3 }; /* each gains the three digits that rounded factors have at least */

/* For the pivots of MUMPS: its default, and one for when a first factorisation has failed. */
static const double USUAL_THRESHOLD = 0.01;
static const double STRICT_THRESHOLD = 0.5;

struct Direct {
    Arena arena;
    const Sparse *matrix;
    int threads;
    const Watch *watch;
    Scaling scaling;
    bool mumps_only, allows_rounding;
    bool may_round;   /* it is allowed, and has not failed yet */
    Team *team;       /* NULL unless the factors are shared */
    Frontal *frontal; /* one of these two holds the factors, and the other is NULL */
    Mumps *mumps;
    bool factored, rounded;
    DirectCost cost;
    DirectFallbacks fallbacks;
    double *right_side, *trial, *spare;
    double *last_memory; /* see direct_recall */
};

/* In a symmetric pattern, a column's entries are met in the order in which its row has them. */
static bool is_symmetric(const Sparse *matrix, int *next_in_row) {
    int diagonals = 0;
    for (int i = 0; i < matrix->size; i++)
        for (int k = matrix->row_start[i]; k < matrix->row_start[i + 1]; k++) {
            const int j = matrix->column[k];
            if (next_in_row[j] == matrix->row_start[j + 1] || matrix->column[next_in_row[j]++] != i)
                return false;
            diagonals += i == j;
        }
    return diagonals == matrix->size;
}

static Status prepare(Direct *self, Error *error) {
    const Sparse *matrix = self->matrix;
    self->scaling = scaling_allocate(&self->arena, matrix->size);
    self->right_side = NEW(&self->arena, double, matrix->size);
    self->trial = NEW(&self->arena, double, matrix->size);
    self->spare = NEW(&self->arena, double, matrix->size);
    self->last_memory = NEW(&self->arena, double, matrix->size + 1);
    int *next_in_row = COPY(&self->arena, int, matrix->row_start, matrix->size);
    if (self->arena.failed)
        return FAIL_MEMORY(error);
    if (!is_symmetric(matrix, next_in_row))
        return FAIL(error, STATUS_FAILED,
                    "the pattern of the matrix must be symmetric and sorted, with its diagonal");
    return STATUS_OK;
}

Status direct_create(const Sparse *matrix, int threads, Direct **solver, Error *error) {
    Arena arena = {0};
    *solver = NEW(&arena, Direct, 1);
    if (!*solver)
        return FAIL_MEMORY(error);
    **solver = (Direct){.arena = arena, .matrix = matrix, .threads = threads};
    const Status status = prepare(*solver, error);
    if (status != STATUS_OK) {
        direct_destroy(*solver);
        *solver = NULL;
    }
    return status;
}

void direct_destroy(Direct *solver) {
    if (!solver)
        return;
    frontal_destroy(solver->frontal);
    mumps_destroy(solver->mumps);
    Arena arena = solver->arena;
    arena_release(&arena);
}

void direct_use_mumps(Direct *solver) {
    solver->mumps_only = true;
}

void direct_allow_rounding(Direct *solver) {
    solver->allows_rounding = solver->may_round = true;
}

void direct_forget(Direct *solver) {
    memset(solver->scaling.column, 0, (size_t)solver->matrix->size * sizeof(double));
    solver->may_round = solver->allows_rounding;
}

void direct_recall(const Direct *solver, bool again, double *memory) {
    const int size = solver->matrix->size;
    memcpy(memory, again ? solver->last_memory : solver->scaling.column,
           (size_t)size * sizeof *memory);
    memory[size] = again ? solver->last_memory[size] : solver->may_round;
}

void direct_remind(Direct *solver, const double *memory) {
    memcpy(solver->scaling.column, memory, (size_t)solver->matrix->size * sizeof *memory);
    solver->may_round = memory[solver->matrix->size] != 0;
}

void direct_set_watch(Direct *solver, const Watch *watch) {
    solver->watch = watch;
}

void direct_share(Direct *solver, Team *team) {
    if (team->size > 1) {
        solver->team = team;
        direct_use_mumps(solver);
    }
}

/* x = inverse(R A C) right_side, or the same with its transpose. It may spoil right_side. */
static Status solve_scaled(Direct *self, bool transposed, double *x, Error *error) {
    if (self->frontal) {
        (transposed ? frontal_solve_transposed : frontal_solve)(self->frontal, self->right_side, x);
        return STATUS_OK;
    }
    memcpy(x, self->right_side, (size_t)self->matrix->size * sizeof(double));
    return mumps_solve(self->mumps, transposed, x, error);
}

static Status refuse_singular(Error *error) {
    return FAIL(error, STATUS_RETRY, "the matrix is singular to working precision");
}

static double largest(const double *x, int size) {
    double norm = 0;
    for (int i = 0; i < size; i++)
        norm = fabs(x[i]) > norm || isnan(x[i]) ? fabs(x[i]) : norm;
    return norm;
}

/* The trial's right-hand side may by chance be nearly square to a left null vector. But its
 * solution still shows the largest row of the inverse, which a solve with the transpose gives, as
 * in Hager's method. The length of that row is what a trial gives on average. */
static Status check_condition(Direct *self, Error *error) {
    const int size = self->matrix->size;
    int row = 0;
    for (int i = 0; i < size; i++)
        row = fabs(self->trial[i]) > fabs(self->trial[row]) ? i : row;
    memset(self->right_side, 0, (size_t)size * sizeof(double));
    self->right_side[row] = 1;
    TRY(solve_scaled(self, true, self->spare, error));
    double square = 0;
    for (int i = 0; i < size; i++)
        square += self->spare[i] * self->spare[i];
    return sqrt(square) < MAX_CONDITION ? STATUS_OK : refuse_singular(error);
}

static Status check_factors(Direct *self, Error *error) {
    const int size = self->matrix->size;
    double *x = self->trial;
    for (int i = 0; i < size; i++)
        self->right_side[i] = sparse_noise(i);
    TRY(solve_scaled(self, false, x, error));
    const double norm = largest(x, size);
    if (!(norm < MAX_CONDITION))
        return refuse_singular(error);
    if (norm > DOUBTFUL_CONDITION)
        TRY(check_condition(self, error));
    for (int i = 0; i < size; i++)
        x[i] *= self->scaling.column[i];
    sparse_multiply(self->matrix, x, self->right_side);
    for (int i = 0; i < size; i++)
        self->right_side[i] = self->scaling.row[i] * self->right_side[i] - sparse_noise(i);
    if (!(largest(self->right_side, size) <= MAX_BACKWARD_ERROR * fmax(1, norm)))
        return FAIL(error, STATUS_RETRY, "the factors of the matrix are inaccurate");
    return STATUS_OK;
}

/* Rounded factors have a large backward error, so their test is to recover a known solution. */
static bool rounded_factors_serve(Direct *self) {
    const int size = self->matrix->size;
    double *x = self->trial;
    for (int i = 0; i < size; i++)
        x[i] = self->scaling.column[i] * sparse_noise(i);
    sparse_multiply(self->matrix, x, self->right_side);
    for (int i = 0; i < size; i++)
        self->right_side[i] *= self->scaling.row[i];
    frontal_solve(self->frontal, self->right_side, x);
    for (int i = 0; i < size; i++)
        x[i] -= sparse_noise(i);
    return largest(x, size) <= MAX_ROUNDED_ERROR;
}

static Status factor_by_fronts(Direct *self, Error *error) {
    mumps_destroy(self->mumps);
    self->mumps = NULL;
    if (!self->frontal)
        self->frontal =
            frontal_create(self->matrix, NULL, kernels_widest(), self->threads, self->watch);
    if (!self->frontal)
        return FAIL_MEMORY(error);
    if (self->may_round) {
        TRY(frontal_factor(self->frontal, &self->scaling, sizeof(float), &self->cost, error));
        self->rounded = rounded_factors_serve(self);
        if (self->rounded)
            return STATUS_OK;
        self->fallbacks.to_double = true;
        self->may_round = false;
    }
    TRY(frontal_factor(self->frontal, &self->scaling, sizeof(double), &self->cost, error));
    return check_factors(self, error);
}

static Status factor_by_mumps(Direct *self, double threshold, Error *error) {
    frontal_destroy(self->frontal);
    self->frontal = NULL;
    if (!self->mumps)
        TRY(mumps_create(self->matrix, self->team, &self->mumps, error));
    TRY(mumps_factor(self->mumps, &self->scaling, threshold, &self->cost, error));
    return check_factors(self, error);
}

static Status scale_and_factor(Direct *solver, Error *error) {

    if (!scaling_find(&solver->scaling, solver->matrix))
        return FAIL(error, STATUS_RETRY, "the matrix is singular or not finite");
    Status status = solver->mumps_only ? factor_by_mumps(solver, USUAL_THRESHOLD, error)
                                       : factor_by_fronts(solver, error);
    solver->fallbacks.to_mumps = status == STATUS_RETRY;
    if (status == STATUS_RETRY)
        status = factor_by_mumps(solver, STRICT_THRESHOLD, error);
    return status;
}

Status direct_factor(Direct *solver, Error *error) {
    solver->factored = solver->rounded = false;
    solver->fallbacks = (DirectFallbacks){0};
    direct_recall(solver, false, solver->last_memory);
    const Status status = scale_and_factor(solver, error);
    solver->factored = status == STATUS_OK;
    if (!solver->factored)
        direct_forget(solver);
    return status;
}

Status direct_solve(Direct *solver, double *x, Error *error) {
    if (!solver->factored)
        return FAIL(error, STATUS_FAILED, "the matrix has not been factored");
    for (int i = 0; i < solver->matrix->size; i++)
        solver->right_side[i] = solver->scaling.row[i] * x[i];
    TRY(solve_scaled(solver, false, x, error));
    for (int i = 0; i < solver->matrix->size; i++)
        x[i] *= solver->scaling.column[i];
    return STATUS_OK;
}

Status direct_solve_refined(Direct *solver, double *x, Error *error) {
    const int size = solver->matrix->size;
    double *b = solver->trial;
    double *residual = solver->spare;
    memcpy(b, x, (size_t)size * sizeof *x);
    TRY(direct_solve(solver, x, error));
    for (int k = 0; k < REFINEMENTS && solver->rounded; k++) {
        sparse_multiply(solver->matrix, x, residual);
        for (int i = 0; i < size; i++)
            residual[i] -= b[i];
        TRY(direct_solve(solver, residual, error));
        for (int i = 0; i < size; i++)
            x[i] -= residual[i];
    }
    return STATUS_OK;
}

const double *direct_units(const Direct *solver) {
    return solver->scaling.column;
}

DirectCost direct_cost(const Direct *solver) {
    return solver->cost;
}

DirectFallbacks direct_fallbacks(const Direct *solver) {
    return solver->fallbacks;
}

bool direct_used_mumps(const Direct *solver) {
    return solver->mumps;
}
