/* Square sparse matrices in compressed rows. */
#pragma once

/* Columns ascend within a row, and the diagonal is always present. The owner is whoever made it. */
typedef struct {
    int size;
    int *row_start; /* size + 1 */
    int *column;
    double *value;
} Sparse;

/* y = A x */
void sparse_multiply(const Sparse *matrix, const double *x, double *y);
