/* Anderson's acceleration of a fixed-point iteration (Walker and Ni 2011). With an old Jacobian as
 * the preconditioner it converges as GMRES would, for one residual and one solve a step. */
#pragma once

#include "base/arena.h"

enum { ANDERSON_DEPTH = 12 };

typedef struct {
    int size;
    int count; /* of stored differences; -1 before the first correction */
    const double *weight;
    double *correction[ANDERSON_DEPTH]; /* differences of corrections, orthonormal by the weights */
    double *image[ANDERSON_DEPTH];      /* the matching differences of iterate plus correction */
    double *last_correction, *last_step;
} Anderson;

/* A lack of memory is reported through the arena. The weights may change only while count < 1. */
Anderson anderson_make(Arena *arena, int size, const double *weight);

static inline void anderson_restart(Anderson *anderson) {
    anderson->count = -1;
}

/* The step to take, given the plain correction at the current iterate. */
void anderson_step(Anderson *anderson, const double *correction, double *step);

/* The sum of weight[i] a[i] b[i]. */
double weighted_dot(int size, const double *weight, const double *a, const double *b);
