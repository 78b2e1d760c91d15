#include "linalg/sparse.h"

void sparse_multiply(const Sparse *matrix, const double *x, double *y) {
    const int *column = matrix->column;
    const double *value = matrix->value;
    for (int i = 0; i < matrix->size; i++) {
        /* Two sums, so that an addition need not wait for the one before it. */
        const int end = matrix->row_start[i + 1];
        double even = 0;
        double odd = 0;
        int k = matrix->row_start[i];
        for (; k + 1 < end; k += 2) {
            even += value[k] * x[column[k]];
            odd += value[k + 1] * x[column[k + 1]];
        }
        if (k < end)
            even += value[k] * x[column[k]];
        y[i] = even + odd;
    }
}
