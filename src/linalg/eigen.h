/* The rightmost eigenvalues of (J + lambda M) v = 0, where M may be singular. */
#pragma once

#include "base/watch.h"
#include "linalg/sparse.h"

typedef struct {
    double growth, frequency; /* lambda = growth + i frequency, with frequency >= 0 */
    double *real, *imaginary; /* the vector, in the caller's storage */
} Eigenpair;

typedef struct {
    const Sparse *jacobian, *mass; /* with one pattern */
    double rate;          /* the size of the slowest eigenvalues, to within a few decades */
    double max_frequency; /* a faster mode may be left out, unless it would grow or lead */
    int threads;
    const Watch *watch;
} Eigenproblem;

/* What the search could not show. */
typedef enum {
    DOUBT_NONE,
    DOUBT_FAST_MODES, /* that none leads which oscillates faster than `max_frequency` */
    DOUBT_LEADER      /* which eigenvalue leads; if one is given, it is an estimate */
} Doubt;

typedef struct {
    int found;
    Doubt doubt;
    double clear_from;  /* all to the right of this growth rate were found */
    int shifts, solves; /* the work done */
} EigenOutcome;

/* Up to `wanted` finite eigenvalues by falling real part, one of each conjugate pair, and fewer if
 * rounding hides the rest. A real one has a frequency of exactly 0 and a real vector. Each vector
 * has 1 as its largest entry among the unknowns that M acts on. Eigenvalues are sought up to a size
 * of a million times `rate`. */
Status eigen_rightmost(const Eigenproblem *problem, int wanted, Eigenpair *pairs,
                       EigenOutcome *outcome, Error *error);
