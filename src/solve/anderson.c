#include "solve/anderson.h"

#include <math.h>
#include <string.h>

/* A difference is dropped if orthogonalising leaves less than this share of its square: the rest
 * would be mostly the error of factors in single precision. */
static const double least_independence = 1e-8;

double weighted_dot(int size, const double *weight, const double *a, const double *b) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < size; i++)
        sum += weight[i] * a[i] * b[i];
    return sum;
}

static void add_multiple(int size, double factor, const double *restrict from,
                         double *restrict to) {
    for (int i = 0; i < size; i++)
        to[i] += factor * from[i];
}

Anderson anderson_make(Arena *arena, int size, const double *weight) {
    Anderson anderson = {.size = size,
                         .count = -1,
                         .weight = weight,
                         .last_correction = NEW(arena, double, size),
                         .last_step = NEW(arena, double, size)};
    for (int k = 0; k < ANDERSON_DEPTH; k++) {
        anderson.correction[k] = NEW(arena, double, size);
        anderson.image[k] = NEW(arena, double, size);
    }
    return anderson;
}

static void store_difference(Anderson *self, const double *correction) {
    const int size = self->size;
    if (self->count == ANDERSON_DEPTH)
        self->count = 0;
    double *newest = self->correction[self->count], *image = self->image[self->count];
    for (int i = 0; i < size; i++) {
        newest[i] = correction[i] - self->last_correction[i];
        image[i] = self->last_step[i] + newest[i];
    }
    const double before = weighted_dot(size, self->weight, newest, newest);
    for (int k = 0; k < self->count; k++) {
        const double overlap = weighted_dot(size, self->weight, self->correction[k], newest);
        add_multiple(size, -overlap, self->correction[k], newest);
        add_multiple(size, -overlap, self->image[k], image);
    }
    const double after = weighted_dot(size, self->weight, newest, newest);
    if (!(after > least_independence * before))
        return;
    const double factor = 1 / sqrt(after);
    for (int i = 0; i < size; i++) {
        newest[i] *= factor;
        image[i] *= factor;
    }
    self->count++;
}

void anderson_step(Anderson *anderson, const double *correction, double *step) {
    const int size = anderson->size;
    if (anderson->count < 0)
        anderson->count = 0;
    else
        store_difference(anderson, correction);
    memcpy(step, correction, (size_t)size * sizeof *step);
    for (int k = 0; k < anderson->count; k++)
        add_multiple(size,
                     -weighted_dot(size, anderson->weight, anderson->correction[k], correction),
                     anderson->image[k], step);
    memcpy(anderson->last_correction, correction, (size_t)size * sizeof *step);
    memcpy(anderson->last_step, step, (size_t)size * sizeof *step);
}
