/* The shift-invert operator T = inverse(J + shift M) M.
 * If (J + lambda M) v = 0, then T v = v / (shift - lambda).
 *
 * T depends only on the active unknowns: those whose column of M is not zero. It acts on short
 * vectors of these alone, scaled so that no choice of units lets some outweigh the others. */
#pragma once

#include "linalg/direct.h"
#include "linalg/eigen.h"
#include "linalg/scaling.h"

#include <complex.h>

/* J + shift M, with `width` real unknowns for each complex one: 1 for a real shift, or else 2. */
typedef struct {
    int width;
    Sparse matrix;
    Scaling scaling;
    Direct *solver;
} ShiftedSystem;

typedef struct {
    Arena arena;
    const Eigenproblem *problem;
    int active_count, *active;
    double *unit;             /* of each active unknown */
    double *real, *imaginary; /* the latest result of T, with all unknowns and in their own units */
    double *work;
    Arena system_arena;
    ShiftedSystem system;
} Shifted;

/* Release it even if this fails. */
Status shifted_init(Shifted *shifted, const Eigenproblem *problem, Error *error);
void shifted_release(Shifted *shifted);

/* STATUS_RETRY means that the shift is an eigenvalue. */
Status shifted_factor(Shifted *shifted, double complex shift, Error *error);

/* y = T x */
Status shifted_apply(Shifted *shifted, const double complex *x, double complex *y, Error *error);
