/* Where one run of Arnoldi's method shows that there is no eigenvalue but those that it found.
 *
 * Its last vector is p(T) v, of length 1, where the polynomial p has the Ritz values as its roots:
 *
 *     p(theta) = product of (theta - theta_j) / h_j, with h_j the subdiagonal of H.
 *
 * If y is a left eigenvector of T of length 1, then |p(theta)| |y'v| = |y' p(T) v| <= 1. For a
 * random v with n entries, |y'v| is below risk / sqrt(n) with a probability of about `risk`. So no
 * eigenvalue lies where |p| exceeds sqrt(n) / risk. This holds however far T is from normal.
 *
 * Errors F in T add |F| |inverse(theta - H) e_1| to the bound on |y'v|. Where that is not small,
 * rounding could hide an eigenvalue, and nothing is shown. */
#pragma once

#include "linalg/ritz.h"

typedef struct {
    double complex theta;
    double excused; /* the radius within which an eigenvalue is the one that was found, or 0 */
    double blur;    /* how far rounding may move it, to first order */
} Root;

typedef struct {
    double complex shift;
    int count;
    Root *roots;
    double level;       /* that the logarithm of the product of |theta - theta_j| must exceed */
    double least_theta; /* below which rounding may have moved an eigenvalue anywhere */
    double rounding;
    double complex *triangle, *start, *work;
} Exclusion;

/* `found` says which Ritz values are taken for eigenvalues. Sets `arena->failed` without memory. */
Exclusion exclusion_make(double complex shift, const Arnoldi *arnoldi, const Ritz *ritz,
                         const bool *found, Arena *arena);

/* Whether a disc in the plane of lambda is clear, with a factor of `margin` to spare. */
bool exclusion_clears(const Exclusion *exclusion, double complex centre, double radius,
                      double margin);
