#include "linalg/arnoldi.h"

#include "linalg/fortran.h"

#include <arpack/arpack.h>
#include <math.h>

static const double TOLERANCE = 1e-11;
enum { MAX_RESTARTS = 2, SPARE_VECTORS = 16 };

/* ARPACK's requests and codes, and places in its `iparam` and `ipntr`. */
enum { APPLY_TO_START = -1, APPLY = 1 };
enum { GIVEN_START = 1, START_IS_ZERO = -9 };
enum { EXACT_SHIFTS = 0, ITERATIONS = 2, BLOCK_SIZE = 3, CONVERGED = 4, MODE = 6 };
enum { OPERAND = 0, RESULT = 1, ESTIMATES = 5 };

/* From LAPACK. Fortran takes the lengths of its strings last. */
void zgeev_(const char *left, const char *right, const int *size, double complex *matrix,
            const int *stride, double complex *values, double complex *left_vectors,
            const int *left_stride, double complex *right_vectors, const int *right_stride,
            double complex *work, const int *work_size, double *real_work, int *info, size_t,
            size_t);

/* The arguments of znaupd and zneupd, under their names there. */
typedef struct {
    int n, nev, ncv, lworkl, info, iparam[11], ipntr[14];
    double complex *resid, *v, *workd, *workl;
    double *rwork;
} Arpack;

static Status all_eigenvalues(Shifted *shifted, Arena *arena, Ritz *ritz, Error *error) {
    const int n = shifted->active_count;
    const int work_size = 4 * n;
    const size_t square = (size_t)n * (size_t)n;
    double complex *matrix = NEW(arena, double complex, square);
    double complex *work = NEW(arena, double complex, work_size);
    double *real_work = NEW(arena, double, 2 * n);
    *ritz = (Ritz){.count = n,
                   .value = NEW(arena, double complex, n),
                   .vector = NEW(arena, double complex, square)};
    if (arena->failed)
        return FAIL_MEMORY(error);
    for (int j = 0; j < n; j++) {
        work[j] = 1;
        TRY(shifted_apply(shifted, work, matrix + (size_t)j * n, error));
        work[j] = 0;
    }
    int info = 0;
    zgeev_("N", "V", &n, matrix, &n, ritz->value, NULL, &n, ritz->vector, &n, work, &work_size,
           real_work, &info, 1, 1);
    return info == 0 ? STATUS_OK : FAIL(error, STATUS_FAILED, "zgeev failed with INFO = %d", info);
}

static Arpack start_arpack(int size, int wanted, int vectors, Arena *arena) {
    const int lworkl = 3 * vectors * vectors + 5 * vectors;
    const size_t basis_size = (size_t)size * (size_t)vectors;
    Arpack a = {
        .n = size,
        .nev = wanted,
        .ncv = vectors,
        .lworkl = lworkl,
        .info = GIVEN_START,
        .iparam = {[EXACT_SHIFTS] = 1, [ITERATIONS] = MAX_RESTARTS, [BLOCK_SIZE] = 1, [MODE] = 1},
        .resid = NEW(arena, double complex, size),
        .v = NEW(arena, double complex, basis_size),
        .workd = NEW(arena, double complex, 3 * (size_t)size),
        .workl = NEW(arena, double complex, lworkl),
        .rwork = NEW(arena, double, vectors)};
    for (int i = 0; a.resid && i < size; i++)
        a.resid[i] = sparse_noise(i) - 0.5;
    return a;
}

/* ARPACK's tolerance is absolute for small eigenvalues, so it is given `distance` times T. */
static Status iterate(Shifted *shifted, double distance, Arpack *a, Error *error) {
    for (int request = 0;;) {
        znaupd_c(&request, "I", a->n, "LM", a->nev, TOLERANCE, a->resid, a->ncv, a->v, a->n,
                 a->iparam, a->ipntr, a->workd, a->workl, a->lworkl, a->rwork, &a->info);
        if (request != APPLY_TO_START && request != APPLY)
            return STATUS_OK;
        double complex *result = a->workd + a->ipntr[RESULT] - 1;
        TRY(shifted_apply(shifted, a->workd + a->ipntr[OPERAND] - 1, result, error));
        for (int i = 0; i < a->n; i++)
            result[i] *= distance;
    }
}

static double largest_unconverged(const double complex *estimates, int count, const Ritz *ritz) {
    double largest = 0;
    for (int i = 0; i < count; i++) {
        bool converged = false;
        for (int k = 0; k < ritz->count; k++)
            converged =
                converged || cabs(estimates[i] - ritz->value[k]) < 1e-8 * cabs(estimates[i]);
        largest = converged ? largest : fmax(largest, cabs(estimates[i]));
    }
    return largest;
}

static Status extract(Arpack *a, double distance, Arena *arena, Ritz *ritz, Error *error) {
    const double complex *estimates =
        COPY(arena, double complex, a->workl + a->ipntr[ESTIMATES] - 1, a->ncv);
    int *select = NEW(arena, int, a->ncv);
    double complex *workev = NEW(arena, double complex, 2 * a->ncv);
    const size_t vectors_size = (size_t)a->n * (size_t)a->nev;
    *ritz = (Ritz){.count = a->iparam[CONVERGED],
                   .value = NEW(arena, double complex, a->ncv),
                   .vector = NEW(arena, double complex, vectors_size)};
    if (arena->failed)
        return FAIL_MEMORY(error);
    int info = 0;
    if (ritz->count > 0)
        zneupd_c(1, "A", select, ritz->value, ritz->vector, a->n, 0, workev, "I", a->n, "LM",
                 a->nev, TOLERANCE, a->resid, a->ncv, a->v, a->n, a->iparam, a->ipntr, a->workd,
                 a->workl, a->lworkl, a->rwork, &info);
    if (info != 0)
        return FAIL(error, STATUS_FAILED, "zneupd failed with INFO = %d", info);
    ritz->unconverged = largest_unconverged(estimates, a->ncv, ritz) / distance;
    for (int k = 0; k < ritz->count; k++)
        ritz->value[k] /= distance;
    return STATUS_OK;
}

static Status find_largest(Shifted *shifted, int wanted, double distance, Arena *arena, Ritz *ritz,
                           Error *error) {
    const int vectors = 2 * wanted + SPARE_VECTORS;
    if (shifted->active_count <= vectors)
        return all_eigenvalues(shifted, arena, ritz, error);
    Arpack arpack = start_arpack(shifted->active_count, wanted, vectors, arena);
    if (arena->failed)
        return FAIL_MEMORY(error);
    TRY(iterate(shifted, distance, &arpack, error));
    *ritz = (Ritz){0};
    if (arpack.info == START_IS_ZERO) /* T is zero */
        return STATUS_OK;
    if (arpack.info < 0)
        return FAIL(error, STATUS_FAILED, "znaupd failed with INFO = %d", arpack.info);
    return extract(&arpack, distance, arena, ritz, error);
}

Status arnoldi_largest(Shifted *shifted, int wanted, double distance, Arena *arena, Ritz *ritz,
                       Error *error) {
    fortran_enter();
    const Status status = find_largest(shifted, wanted, distance, arena, ritz, error);
    fortran_leave();
    return status;
}
