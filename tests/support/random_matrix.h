/* Small matrices and solutions, to test linear algebra on. */
#pragma once

#include "base/arena.h"
#include "linalg/sparse.h"

#include <stdint.h>

/* The pattern has the diagonal and the entries that are not zero on either side of it. */
Sparse from_dense(Arena *arena, const double *dense, int size);

/* A dominant entry in each row and column, at random and so seldom on the diagonal. */
Sparse random_matrix(Arena *arena, int size, int extras, uint64_t *seed);

/* Give each equation and unknown its own random unit, within this many decades of 1, and choose a
 * solution in which unknown i has a size of about unit[i]. */
void random_units(Sparse *matrix, double decades, uint64_t *seed, double *unit, double *exact);
