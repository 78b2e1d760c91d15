/* Square sparse matrices in compressed rows. */
#pragma once

#include <stdint.h>

/* Columns ascend within a row, and the diagonal is always present. The owner is whoever made it. */
typedef struct {
    int size;
    int *row_start; /* size + 1 */
    int *column;
    double *value;
} Sparse;

/* y = A x */
void sparse_multiply(const Sparse *matrix, const double *x, double *y);

static inline int sparse_entries(const Sparse *matrix) {
    return matrix->row_start[matrix->size];
}

/* Entry i of a fixed vector with no pattern, between 0 and 1: a trial or starting vector. */
static inline double sparse_noise(int i) {
    uint32_t bits = ((uint32_t)i + 1) * 0x9E3779B1U;
    bits = (bits ^ bits >> 15U) * 0x85EBCA6BU;
    return (bits ^ bits >> 13U) * 0x1p-32;
}
