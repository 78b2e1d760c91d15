#include "linalg/arnoldi.h"

#include <float.h>
#include <math.h>
#include <string.h>

static double *vector_of(const Arnoldi *arnoldi, int j) {
    return arnoldi->basis + (size_t)j * (size_t)arnoldi->size * (size_t)arnoldi->width;
}

/* Returns the length that vector j had. */
static double normalise(const Arnoldi *arnoldi, int j) {
    double *x = vector_of(arnoldi, j);
    const int count = arnoldi->width * arnoldi->size;
    double square = 0;
    for (int i = 0; i < count; i++)
        square += x[i] * x[i];
    const double factor = square > 0 ? 1 / sqrt(square) : 0;
    for (int i = 0; i < count; i++)
        x[i] *= factor;
    return sqrt(square);
}

/* Gram-Schmidt on vector j, twice, which is enough. What it removes is added to `parts`, if any. */
static double orthonormalise(const Arnoldi *arnoldi, int j, double complex *parts) {
    double *x = vector_of(arnoldi, j);
    const Kernels *kernels = kernels_widest();
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < j; i++) {
            const double complex part =
                kernels->remove_part(arnoldi->size, arnoldi->width, vector_of(arnoldi, i), x);
            if (parts)
                parts[i] += part;
        }
    return normalise(arnoldi, j);
}

static void start_direction(const Arnoldi *arnoldi, int j) {
    double *x = vector_of(arnoldi, j);
    for (int i = 0; i < arnoldi->width * arnoldi->size; i++)
        x[i] = sparse_noise(i + j) - 0.5;
    orthonormalise(arnoldi, j, NULL);
}

/* If the Krylov space closes, a change of T within its rounding opens it again. That is how the
 * second vector of a double eigenvalue is found. */
static Status step(const Arnoldi *arnoldi, int j, Shifted *shifted, Error *error) {
    double complex *column = arnoldi_column(arnoldi, j);
    TRY(shifted_apply(shifted, vector_of(arnoldi, j), vector_of(arnoldi, j + 1), error));
    const double rest = orthonormalise(arnoldi, j + 1, column);
    double rounding = 0;
    for (int i = 0; i <= j; i++)
        rounding += DBL_EPSILON * cabs(column[i]);
    column[j + 1] = fmax(rest, rounding);
    if (rest <= rounding)
        start_direction(arnoldi, j + 1);
    return STATUS_OK;
}

Status arnoldi_run(Shifted *shifted, int steps, Arena *arena, Arnoldi *arnoldi, Error *error) {
    const int size = shifted->active_count;
    const int width = shifted->system.width;
    steps = steps < size ? steps : size;
    const size_t vectors = (size_t)steps + 1;
    *arnoldi = (Arnoldi){.size = size,
                         .width = width,
                         .steps = steps,
                         .basis = NEW(arena, double, (size_t)size *width *vectors),
                         .hessenberg = NEW(arena, double complex, (size_t)steps *vectors)};
    if (arena->failed)
        return FAIL_MEMORY(error);
    start_direction(arnoldi, 0);
    for (int j = 0; j < steps; j++)
        TRY(step(arnoldi, j, shifted, error));
    return STATUS_OK;
}

void arnoldi_combine(const Arnoldi *arnoldi, const double complex *weights, double *x) {
    const int size = arnoldi->size;
    memset(x, 0, 2 * (size_t)size * sizeof *x);
    for (int j = 0; j < arnoldi->steps; j++)
        for (int part = 0; part < arnoldi->width; part++) {
            const double *v = vector_of(arnoldi, j) + (size_t)part * size;
            const double complex weight = part == 0 ? weights[j] : I * weights[j];
            for (int i = 0; i < size; i++) {
                x[i] += creal(weight) * v[i];
                x[size + i] += cimag(weight) * v[i];
            }
        }
}
