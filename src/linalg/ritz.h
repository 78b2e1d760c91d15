/* The eigenvalues of Arnoldi's matrix H, which approach those of T, and how far to trust each. */
#pragma once

#include "linalg/arnoldi.h"

typedef struct {
    double complex theta;
    double residual;         /* |T x - theta x|, for its vector x of length 1 */
    double condition;        /* of theta */
    double complex *weights; /* x = V weights */
} RitzPair;

typedef struct {
    int count;
    RitzPair *pairs;
    double norm;                      /* of H: its largest entry */
    double rounding;                  /* the size of the errors in T */
    double complex *triangle, *start; /* S by columns, and Z' e_1, where H = Z S Z' */
} Ritz;

static inline double ritz_error(const Ritz *ritz, const RitzPair *pair) {
    return (pair->residual + ritz->rounding) * pair->condition;
}

/* The results are in the arena. */
Status ritz_find(const Arnoldi *arnoldi, Arena *arena, Ritz *ritz, Error *error);
