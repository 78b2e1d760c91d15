/* Arnoldi's method for a shift-invert operator T, from a fixed vector v with no pattern:
 *
 *     T V = V H + h w e',
 *
 * where V and w are orthonormal, H is Hessenberg, and e is the last column of the identity. */
#pragma once

#include "linalg/shifted.h"

typedef struct {
    int size, width; /* of a vector: its entries, and their parts */
    int steps;
    double *basis;              /* V and then w */
    double complex *hessenberg; /* H above h e', by columns of steps + 1 entries */
} Arnoldi;

/* For the latest shift. There are never more steps than active unknowns. */
Status arnoldi_run(Shifted *shifted, int steps, Arena *arena, Arnoldi *arnoldi, Error *error);

static inline double complex *arnoldi_column(const Arnoldi *arnoldi, int j) {
    return arnoldi->hessenberg + (size_t)j * (size_t)(arnoldi->steps + 1);
}

/* x = V weights, as a real part and then an imaginary part. */
void arnoldi_combine(const Arnoldi *arnoldi, const double complex *weights, double *x);
