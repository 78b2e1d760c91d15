#include "support/random_matrix.h"

#include "support/check.h"

#include <math.h>

Sparse from_dense(Arena *arena, const double *dense, int size) {
    const int most = size * size;
    Sparse matrix = {.size = size,
                     .row_start = NEW(arena, int, size + 1),
                     .column = NEW(arena, int, most),
                     .value = NEW(arena, double, most)};
    for (int i = 0, k = 0; i < size; i++) {
        for (int j = 0; j < size; j++)
            if (i == j || dense[i * size + j] != 0 || dense[j * size + i] != 0) {
                matrix.column[k] = j;
                matrix.value[k++] = dense[i * size + j];
            }
        matrix.row_start[i + 1] = k;
    }
    return matrix;
}

Sparse random_matrix(Arena *arena, int size, int extras, uint64_t *seed) {
    const int entries = size * size;
    double *dense = NEW(arena, double, entries);
    int *target = NEW(arena, int, size);
    for (int i = 0; i < size; i++) {
        const int other = (int)random_between(seed, 0, i + 1);
        target[i] = target[other];
        target[other] = i;
    }
    for (int i = 0; i < size; i++) {
        for (int k = 0; k < extras; k++)
            dense[i * size + (int)random_between(seed, 0, size)] = random_between(seed, -1, 1);
        dense[i * size + target[i]] = extras + 1;
    }
    return from_dense(arena, dense, size);
}

void random_units(Sparse *matrix, double decades, uint64_t *seed, double *unit, double *exact) {
    for (int i = 0; i < matrix->size; i++) {
        unit[i] = pow(10, random_between(seed, -decades, decades));
        exact[i] = unit[i] * random_between(seed, -1, 1);
    }
    for (int i = 0; i < matrix->size; i++) {
        const double row_unit = pow(10, random_between(seed, -decades, decades));
        for (int k = matrix->row_start[i]; k < matrix->row_start[i + 1]; k++)
            matrix->value[k] *= row_unit / unit[matrix->column[k]];
    }
}
