/* The shift-invert operator T = inverse(J + shift M) M.
 * If (J + lambda M) v = 0, then T v = v / (shift - lambda).
 *
 * T depends only on the active unknowns: those whose column of M is not zero. It acts on short
 * vectors of these alone, scaled so that no choice of units lets some outweigh the others. Such a
 * vector holds its real part and then, if the shift is complex, its imaginary part. */
#pragma once

#include "base/arena.h"
#include "linalg/complex_lu.h"
#include "linalg/eigen.h"

#include <complex.h>

/* J + shift M. One of the two solvers has its factors, and the other is NULL. */
typedef struct {
    int width; /* the parts of a number: 1 for a real shift, or else 2 */
    Sparse matrix;
    double *imaginary;
    Direct *real_solver;
    ComplexLu *complex_solver;
} ShiftedSystem;

typedef struct {
    Arena arena;
    const Eigenproblem *problem;
    int active_count, *active;
    Sparse mass;  /* without its zeros, and with a column for each active unknown */
    double *unit; /* of each active unknown */
    double *unscaled, *product, *solution;
    double complex shift;
    ShiftedSystem system;
    int solves;
} Shifted;

/* Release it even if this fails. */
Status shifted_init(Shifted *shifted, const Eigenproblem *problem, Error *error);
void shifted_release(Shifted *shifted);

/* STATUS_RETRY means that the shift is an eigenvalue. */
Status shifted_factor(Shifted *shifted, double complex shift, Error *error);

/* y = T x */
Status shifted_apply(Shifted *shifted, const double *x, double *y, Error *error);

/* T x with all the unknowns, in their own units. Here x has both parts whatever the shift. */
Status shifted_expand(Shifted *shifted, const double *x, double *real, double *imaginary,
                      Error *error);
