/* LU factors of the scaled matrix R A C by the multifrontal method, made for the small fronts of
 * two-dimensional meshes. The factors have the same bits at any number of threads. */
#pragma once

#include "linalg/direct.h"
#include "linalg/kernels.h"
#include "linalg/scaling.h"

/* Limits on a trial solve of the scaled system, whose matrix and right-hand side have norms of
 * about 1. The norm of the solution is then a lower bound on the condition number. */
static const double MAX_BACKWARD_ERROR = 1e-10;
static const double MAX_CONDITION = 1e14;

typedef struct Frontal Frontal;

/* Analyse the pattern. `imaginary` is NULL, or the imaginary parts of the values. The arguments
 * must outlive the result. NULL without memory. */
Frontal *frontal_create(const Sparse *matrix, const double *imaginary, const Kernels *kernels,
                        int threads, const Watch *watch);
void frontal_destroy(Frontal *frontal);

/* The factors are computed as doubles, and stored as doubles or floats by `entry_size`.
 * STATUS_RETRY means that some column has no pivot. */
Status frontal_factor(Frontal *frontal, const Scaling *scaling, size_t entry_size, DirectCost *cost,
                      Error *error);

/* x = inverse(R A C) b, which spoils b. Complex vectors have the two parts of each entry side by
 * side. */
void frontal_solve(Frontal *frontal, double *b, double *x);

/* The same with the transpose. The factors must be real, and stored as doubles. */
void frontal_solve_transposed(Frontal *frontal, double *b, double *x);
