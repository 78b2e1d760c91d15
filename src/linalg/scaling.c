/* The iteration of Sinkhorn and Knopp: divide rows and columns in turn by their sums.
 *
 * Its limit is the same whatever the units of the unknowns and equations. That is not so for
 * scaling by the largest entry, which accepts a saddle point [A B'; B 0] with A far below B. */
#include "linalg/scaling.h"

#include <math.h>

enum { MAX_SWEEPS = 100 };
static const double TOLERATED_RATIO = 1.5;

Scaling scaling_allocate(Arena *arena, int size) {
    return (Scaling){.row = NEW(arena, double, size),
                     .column = NEW(arena, double, size),
                     .sum = NEW(arena, double, size)};
}

/* Make the rows of |R A C| sum to 1, and add up the columns of |R A|. */
static void scale_rows(Scaling *scaling, const Sparse *matrix) {
    const int *column = matrix->column;
    const double *value = matrix->value;
    for (int i = 0; i < matrix->size; i++) {
        const int end = matrix->row_start[i + 1];
        double sum = 0;
        for (int k = matrix->row_start[i]; k < end; k++)
            sum += fabs(value[k]) * scaling->column[column[k]];
        const double scale = 1 / sum;
        scaling->row[i] = scale;
        for (int k = matrix->row_start[i]; k < end; k++)
            scaling->sum[column[k]] += scale * fabs(value[k]);
    }
}

bool scaling_find(Scaling *scaling, const Sparse *matrix) {
    for (int j = 0; j < matrix->size; j++) {
        scaling->column[j] =
            isnormal(scaling->column[j]) && scaling->column[j] > 0 ? scaling->column[j] : 1;
        scaling->sum[j] = 0;
    }
    bool balanced = false;
    for (int sweep = 0; sweep < MAX_SWEEPS && !balanced; sweep++) {
        scale_rows(scaling, matrix);
        balanced = true;
        for (int j = 0; j < matrix->size; j++) {
            const double sum = scaling->sum[j] * scaling->column[j];
            if (!isnormal(sum))
                return false;
            balanced = balanced && sum < TOLERATED_RATIO && sum * TOLERATED_RATIO > 1;
            scaling->column[j] /= sum;
            scaling->sum[j] = 0;
        }
    }
    return true;
}
