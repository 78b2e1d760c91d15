/* Sparse LU factors of a complex matrix, by the multifrontal method. There is no fallback. */
#pragma once

#include "linalg/frontal.h"

typedef struct ComplexLu ComplexLu;

/* The matrix is `real` plus i times the values `imaginary`, with a pattern that direct_create
 * accepts. They and the watch must outlive the result. NULL without memory. */
ComplexLu *complex_lu_create(const Sparse *real, const double *imaginary, const Kernels *kernels,
                             int threads, const Watch *watch);
void complex_lu_destroy(ComplexLu *lu);

/* STATUS_RETRY means that the matrix is singular, or that a trial solve was inaccurate. */
Status complex_lu_factor(ComplexLu *lu, Error *error);

/* Overwrite the right-hand side, which has the two parts of each entry side by side. */
void complex_lu_solve(ComplexLu *lu, double *x);

/* A natural unit for each unknown: its scale in the latest factorisation. */
const double *complex_lu_units(const ComplexLu *lu);
