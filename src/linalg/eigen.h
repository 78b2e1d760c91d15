/* The rightmost eigenvalues of (J + lambda M) v = 0, where M may be singular. */
#pragma once

#include "base/error.h"
#include "linalg/sparse.h"

#include <stdatomic.h>

typedef struct {
    double growth, frequency; /* lambda = growth + i frequency, with frequency >= 0 */
    double *real, *imaginary; /* the vector, in the caller's storage */
} Eigenpair;

typedef struct {
    const Sparse *jacobian, *mass; /* with one pattern */
    double rate;          /* the size of the slowest eigenvalues, to within a few decades */
    double max_frequency; /* no leading mode oscillates faster than this */
    int threads;
    const atomic_bool *cancelled; /* NULL, or a flag that ends the search */
} Eigenproblem;

/* Up to `wanted` finite eigenvalues by falling real part, one of each conjugate pair. A real one
 * has a frequency of exactly 0 and a real vector. Each vector has 1 as its largest entry among the
 * unknowns that M acts on. Growth is sought up to `max_frequency` or a million times `rate`. */
Status eigen_rightmost(const Eigenproblem *problem, int wanted, Eigenpair *pairs, int *found,
                       Error *error);
