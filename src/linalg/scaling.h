/* Equilibration: diagonal R and C such that each row and column of |R A C| sums to about 1. */
#pragma once

#include "base/arena.h"
#include "linalg/sparse.h"

typedef struct {
    double *row, *column; /* the diagonals of R and C */
    double *sum;          /* workspace */
} Scaling;

/* Sets `arena->failed` without memory. */
Scaling scaling_allocate(Arena *arena, int size);

/* False if a row or column is zero or a value is not finite. It starts from the last result, which
 * saves most of the sweeps when a matrix has changed little. */
bool scaling_find(Scaling *scaling, const Sparse *matrix);
