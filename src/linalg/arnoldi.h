/* The largest eigenvalues of a shift-invert operator: by ARPACK, or by LAPACK if it is small. */
#pragma once

#include "linalg/shifted.h"

typedef struct {
    int count;
    double complex *value, *vector; /* those that converged; the vectors one after another */
    double unconverged;             /* the size of the largest other estimate, or 0 */
} Ritz;

/* Spend a fixed effort on the `wanted` largest. `distance` is roughly the reciprocal of their size.
 * The results are in the arena. */
Status arnoldi_largest(Shifted *shifted, int wanted, double distance, Arena *arena, Ritz *ritz,
                       Error *error);
