/* The dense work of the multifrontal method, compiled once for each instruction set.
 *
 * Pivots are eliminated a panel at a time. With the panel's rows and columns first,
 *
 *     [F11 F12]   [I 0] [F11 F12]
 *     [F21 F22] = [G I] [ 0   S ],   G = F21 inverse(F11),   S = F22 - G F12,
 *
 * and F11 = L U is kept as inverse(L) and inverse(U). Elimination and both sweeps of a solve are
 * then made of matrix products alone. */
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

enum {
    MAX_LANES = 8,    /* doubles in the widest vector */
    TILE_COLUMNS = 4, /* of the matrix product */
    MAX_PANEL = 32
};

/* A front by columns, with zeros up to `stride` rows and for TILE_COLUMNS - 1 more columns. */
typedef struct {
    double *value;
    double *multipliers; /* workspace of `panel_width` columns */
    size_t stride;       /* a multiple of MAX_LANES */
    int size;
    int *row, *column; /* the equation of each row and the unknown of each column */
    int panel_width;   /* a multiple of MAX_LANES */
    int summed;        /* the rows and columns before this are complete, and may hold pivots */
    int untried;       /* the columns from this to `summed` were found to have no stable pivot */
    int done;          /* pivots eliminated */
    bool shared;       /* other threads may help with the update */
    size_t entry_size; /* of the stored factors: that of a double or of a float */
} Dense;

/* A complex front has twice the stride, and the imaginary parts in the second half of each column.
 */
static inline Dense dense_imaginary(const Dense *front) {
    Dense imaginary = *front;
    imaginary.value += front->stride / 2;
    imaginary.multipliers += front->stride / 2;
    return imaginary;
}

typedef struct {
    int pivots, rest;
    int *row, *column; /* pivots + rest of each */
    char *lower;       /* G */
    char *upper;       /* inverse(U), I - inverse(L), F12 */
} Panel;

static inline size_t panel_lower_size(const Panel *panel) {
    return (size_t)panel->pivots * (size_t)panel->rest;
}

static inline size_t panel_upper_size(const Panel *panel) {
    return (size_t)panel->pivots * (size_t)(panel->rest + 2 * panel->pivots);
}

typedef struct {
    /* Add what is left of the child to the parent, where its rows and columns go to `place`. */
    void (*extend_add)(const Dense *child, const int *place, Dense *parent);

    /* Eliminate up to `panel_width` pivots, and fewer only if no untried column remains. The
     * panel's pointers must have room, and a vector to spare; its counts are set. */
    void (*eliminate)(Dense *front, Panel *panel);

    /* Solve with the panels in the order of elimination. `b` is spoilt. `work` has room for the
     * rows of any panel. */
    void (*solve)(const Panel *panels, int count, size_t entry_size, double *b, double *x,
                  double *work);

    /* The same with the transpose, for factors stored as doubles. It is seldom needed, and slow. */
    void (*solve_transposed)(const Panel *panels, int count, double *b, double *x);

    /* For complex fronts, stored as doubles. Everything takes twice the room. */
    void (*eliminate_complex)(Dense *front, Panel *panel);
    void (*solve_complex)(const Panel *panels, int count, double *b, double *x, double *work);

    /* Take from x its part along a unit vector, and return the size of that part. Each vector holds
     * `size` real parts and then, if `width` is 2, as many imaginary parts. */
    double complex (*remove_part)(int size, int width, const double *unit, double *x);
} Kernels;

const Kernels *kernels_widest(void);

/* Each is NULL if the processor lacks the instructions. */
const Kernels *kernels_avx512(void);
const Kernels *kernels_avx2(void);
const Kernels *kernels_portable(void);
