#include "linalg/complex_lu.h"

#include <complex.h>
#include <math.h>

struct ComplexLu {
    Arena arena;
    const Sparse *real;
    const double *imaginary;
    Sparse magnitudes;
    Scaling scaling;
    Frontal *frontal;
    double *right_side, *trial;
};

ComplexLu *complex_lu_create(const Sparse *real, const double *imaginary, const Kernels *kernels,
                             int threads, const Watch *watch) {
    Arena arena = {0};
    ComplexLu *lu = NEW(&arena, ComplexLu, 1);
    if (!lu)
        return NULL;
    *lu = (ComplexLu){.arena = arena, .real = real, .imaginary = imaginary, .magnitudes = *real};
    lu->magnitudes.value = NEW(&lu->arena, double, sparse_entries(real));
    lu->scaling = scaling_allocate(&lu->arena, real->size);
    lu->right_side = NEW(&lu->arena, double, 2 * (size_t)real->size);
    lu->trial = NEW(&lu->arena, double, 2 * (size_t)real->size);
    lu->frontal = frontal_create(real, imaginary, kernels, threads, watch);
    if (lu->frontal && !lu->arena.failed)
        return lu;
    complex_lu_destroy(lu);
    return NULL;
}

void complex_lu_destroy(ComplexLu *lu) {
    if (!lu)
        return;
    frontal_destroy(lu->frontal);
    Arena arena = lu->arena;
    arena_release(&arena);
}

static double complex entry_of(const double *x, size_t i) {
    return x[2 * i] + I * x[2 * i + 1];
}

/* Of row i of the scaled system, after the trial. */
static double residual_of(const ComplexLu *lu, int i) {
    const Sparse *real = lu->real;
    double complex sum = 0;
    for (int k = real->row_start[i]; k < real->row_start[i + 1]; k++)
        sum += (real->value[k] + I * lu->imaginary[k]) * lu->scaling.column[real->column[k]] *
               entry_of(lu->trial, (size_t)real->column[k]);
    return cabs(lu->scaling.row[i] * sum - sparse_noise(2 * i) - I * sparse_noise(2 * i + 1));
}

static Status check_factors(ComplexLu *lu, Error *error) {
    const int size = lu->real->size;
    for (int i = 0; i < 2 * size; i++)
        lu->right_side[i] = sparse_noise(i);
    frontal_solve(lu->frontal, lu->right_side, lu->trial);
    double norm = 1;
    for (int i = 0; i < 2 * size; i++)
        norm = fmax(norm, fabs(lu->trial[i]));
    if (norm >= MAX_CONDITION)
        return FAIL(error, STATUS_RETRY, "the matrix is singular to working precision");
    for (int i = 0; i < size; i++)
        if (!(residual_of(lu, i) <= MAX_BACKWARD_ERROR * norm))
            return FAIL(error, STATUS_RETRY, "the factors of the matrix are inaccurate");
    return STATUS_OK;
}

Status complex_lu_factor(ComplexLu *lu, Error *error) {
    for (int k = 0; k < sparse_entries(lu->real); k++)
        lu->magnitudes.value[k] = fabs(lu->real->value[k]) + fabs(lu->imaginary[k]);
    if (!scaling_find(&lu->scaling, &lu->magnitudes))
        return FAIL(error, STATUS_RETRY, "the matrix is singular or not finite");
    DirectCost cost;
    TRY(frontal_factor(lu->frontal, &lu->scaling, sizeof(double), &cost, error));
    return check_factors(lu, error);
}

void complex_lu_solve(ComplexLu *lu, double *x) {
    const size_t count = 2 * (size_t)lu->real->size;
    for (size_t i = 0; i < count; i++)
        lu->right_side[i] = lu->scaling.row[i / 2] * x[i];
    frontal_solve(lu->frontal, lu->right_side, x);
    for (size_t i = 0; i < count; i++)
        x[i] *= lu->scaling.column[i / 2];
}

const double *complex_lu_units(const ComplexLu *lu) {
    return lu->scaling.column;
}
