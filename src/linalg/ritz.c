/* With the Schur form H = Z S Z', eigenvectors follow from the triangle S by substitution. */
#include "linalg/ritz.h"

#include <float.h>
#include <math.h>

static const double ROUNDING = 10 * DBL_EPSILON; /* of T, as a share of its norm */

/* LAPACK's QR algorithm for small matrices. Unlike zhseqr it calls only BLAS of level 1, for which
 * OpenBLAS takes neither threads nor a buffer. */
void zlahqr_(const int *want_triangle, const int *want_vectors, const int *size, const int *first,
             const int *last, double complex *matrix, const int *stride, double complex *values,
             const int *first_row, const int *last_row, double complex *vectors,
             const int *vector_stride, int *info);

typedef struct {
    int size;
    double complex *s, *z; /* by columns */
    double complex *work;
    double norm;
} Schur;

static Status decompose(const Arnoldi *arnoldi, Schur *schur, Error *error) {
    const int n = schur->size;
    for (int j = 0; j < n; j++) {
        schur->z[j + j * n] = 1;
        for (int i = 0; i < n; i++) {
            schur->s[i + j * n] = arnoldi_column(arnoldi, j)[i];
            schur->norm = fmax(schur->norm, cabs(schur->s[i + j * n]));
        }
    }
    const int one = 1;
    int info = 0;
    zlahqr_(&one, &one, &n, &one, &n, schur->s, &n, schur->work, &one, &n, schur->z, &n, &info);
    return info == 0 ? STATUS_OK : FAIL(error, STATUS_RETRY, "the QR algorithm does not converge");
}

/* S(k, k) - S(i, i), but not less than its rounding. */
static double complex separation(const Schur *schur, int k, int i) {
    const double complex gap = schur->s[k + k * schur->size] - schur->s[i + i * schur->size];
    const double least = fmax(DBL_EPSILON * schur->norm, DBL_MIN);
    return cabs(gap) > least ? gap : least;
}

/* Each leaves in `work` an eigenvector of S with 1 as entry k, and returns its length. */

static double right_vector(const Schur *schur, int k) {
    double complex *x = schur->work;
    double length = 1;
    x[k] = 1;
    for (int i = k - 1; i >= 0; i--) {
        double complex sum = 0;
        for (int j = i + 1; j <= k; j++)
            sum += schur->s[i + j * schur->size] * x[j];
        x[i] = sum / separation(schur, k, i);
        length = hypot(length, cabs(x[i]));
    }
    return length;
}

static double left_vector(const Schur *schur, int k) {
    double complex *y = schur->work;
    double length = 1;
    y[k] = 1;
    for (int j = k + 1; j < schur->size; j++) {
        double complex sum = 0;
        for (int i = k; i < j; i++)
            sum += y[i] * schur->s[i + j * schur->size];
        y[j] = sum / separation(schur, k, j);
        length = hypot(length, cabs(y[j]));
    }
    return length;
}

/* The two vectors have a product of 1, so their lengths give the condition number. */
static RitzPair pair_of(const Schur *schur, int k, double h, double complex *weights) {
    const int n = schur->size;
    const double left = left_vector(schur, k);
    const double right = right_vector(schur, k);
    for (int j = 0; j <= k; j++) {
        const double complex share = schur->work[j] / right;
        for (int i = 0; i < n; i++)
            weights[i] += schur->z[i + j * n] * share;
    }
    return (RitzPair){.theta = schur->s[k + k * n],
                      .residual = h * cabs(weights[n - 1]),
                      .condition = left * right,
                      .weights = weights};
}

Status ritz_find(const Arnoldi *arnoldi, Arena *arena, Ritz *ritz, Error *error) {
    const int n = arnoldi->steps;
    const int square = n * n;
    Schur schur = {.size = n,
                   .s = NEW(arena, double complex, square),
                   .z = NEW(arena, double complex, square),
                   .work = NEW(arena, double complex, n)};
    double complex *weights = NEW(arena, double complex, square);
    *ritz = (Ritz){.count = n,
                   .pairs = NEW(arena, RitzPair, n),
                   .triangle = schur.s,
                   .start = NEW(arena, double complex, n)};
    if (arena->failed)
        return FAIL_MEMORY(error);
    TRY(decompose(arnoldi, &schur, error));
    ritz->norm = schur.norm;
    ritz->rounding = ROUNDING * schur.norm;
    const double h = creal(arnoldi_column(arnoldi, n - 1)[n]);
    for (int k = 0; k < n; k++) {
        ritz->pairs[k] = pair_of(&schur, k, h, weights + (size_t)k * n);
        ritz->start[k] = conj(schur.z[(size_t)k * n]);
    }
    return STATUS_OK;
}
