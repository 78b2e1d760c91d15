/* The kernels of kernels_body.h for complex matrices. Each column holds its real parts, and half a
 * stride later its imaginary parts, so most of the work is done by the real kernels. A stored panel
 * holds all its real parts and then all its imaginary parts. The table of all kernels is here. */
#pragma once

#include "linalg/kernels_body.h"

typedef struct {
    Vector real, imaginary;
} Pair;

enum { SMALL_STRIDE = 2 * MAX_PANEL }; /* of a panel's own columns */

INLINED Pair pair_at(const double *real, size_t half) {
    return (Pair){AT(real), AT(real + half)};
}

INLINED void put_pair(double *real, size_t half, Pair pair) {
    AT(real) = pair.real;
    AT(real + half) = pair.imaginary;
}

/* sum + a (x + i y) */
INLINED Pair add_product(Pair sum, Pair a, double x, double y) {
    return (Pair){sum.real + (a.real * x - a.imaginary * y),
                  sum.imaginary + (a.real * y + a.imaginary * x)};
}

/* sum - (x[l] times the vector l strides into the columns), where x is a column of that stride. */
INLINED Pair subtract_columns(Pair sum, const double *columns, size_t stride, const double *x,
                              int count) {
    for (int l = 0; l < count; l++, columns += stride)
        sum = add_product(sum, pair_at(columns, stride / 2), -x[l], -x[l + stride / 2]);
    return sum;
}

/* Elimination */

KERNEL double reduce_complex(const Dense *front, int j, double *top) {
    const size_t half = front->stride / 2;
    const double *column = front->value + (front->done + j) * front->stride;
    Vector squares = {0};
    for (int i = front->done; i < front->size; i += LANES) {
        Pair v = subtract_columns(pair_at(column + i, half), front->multipliers + i, front->stride,
                                  column + front->done, j);
        if (i < front->done + j) {
            const Mask below = ~lanes_before(front->done + j - i);
            put_pair(top + i - front->done, MAX_PANEL, v);
            v = (Pair){(Vector)((Mask)v.real & below), (Vector)((Mask)v.imaginary & below)};
        }
        put_pair(front->multipliers + j * front->stride + i, half, v);
        squares += v.real * v.real + v.imaginary * v.imaginary;
    }
    double sum = 0;
    UNROLLED for (int i = 0; i < LANES; i++) sum += squares[i];
    return sum;
}

KERNEL double squared_entry(const Dense *front, int row, int j) {
    const double *entry = front->multipliers + row + j * front->stride;
    return entry[0] * entry[0] + entry[front->stride / 2] * entry[front->stride / 2];
}

KERNEL int choose_complex(const Dense *front, int j, double squared_norm) {
    int best = front->done + j;
    if (squared_entry(front, best, j) > DIAGONAL_SHARE * DIAGONAL_SHARE * squared_norm)
        return best;
    for (int i = best + 1; i < front->summed; i++)
        if (squared_entry(front, i, j) > squared_entry(front, best, j))
            best = i;
    return squared_entry(front, best, j) > PIVOT_SHARE * PIVOT_SHARE * squared_norm ? best : -1;
}

KERNEL void accept_complex(const Dense *front, int j, const double *top, double *inverse) {
    const int row = front->done + j;
    const size_t stride = front->stride;
    const size_t half = stride / 2;
    double *reduced = front->multipliers + j * stride;
    const double square = squared_entry(front, row, j);
    const double x = reduced[row] / square; /* the reciprocal of the pivot is x + i y */
    const double y = -reduced[row + half] / square;
    reduced[row] = reduced[row + half] = 0;
    double *inverse_column = inverse + (size_t)j * SMALL_STRIDE;
    for (int i = 0; i < front->panel_width; i += LANES) {
        const Pair sum = subtract_columns((Pair){0}, inverse + i, SMALL_STRIDE, top, j);
        put_pair(inverse_column + i, MAX_PANEL, add_product((Pair){0}, sum, x, y));
    }
    inverse_column[j] = x;
    inverse_column[j + MAX_PANEL] = y;

    double complex in_row[MAX_PANEL];
    for (int l = 0; l < j; l++)
        in_row[l] =
            -front->multipliers[row + l * stride] - I * front->multipliers[row + l * stride + half];
    for (int i = row - row % LANES; i < front->size; i += LANES) {
        const Pair multiplier = add_product((Pair){0}, pair_at(reduced + i, half), x, y);
        put_pair(reduced + i, half, multiplier);
        double *earlier = front->multipliers + i;
        for (int l = 0; l < j; l++, earlier += stride)
            put_pair(earlier, half,
                     add_product(pair_at(earlier, half), multiplier, creal(in_row[l]),
                                 cimag(in_row[l])));
    }
}

/* Four real products, of which one is added. */
KERNEL void update_complex(const Dense *front, int pivots) {
    const Dense imaginary = dense_imaginary(front);
    update(front, front->multipliers, front->value, pivots);
    update(&imaginary, front->multipliers, imaginary.value, pivots);
    update(&imaginary, imaginary.multipliers, front->value, pivots);
    for (int l = 0; l < pivots; l++)
        for (int i = front->done; i < front->size; i++)
            imaginary.multipliers[i + l * front->stride] *= -1;
    update(front, imaginary.multipliers, imaginary.value, pivots);
}

KERNEL Panel imaginary_panel(const Panel *panel) {
    Panel imaginary = *panel;
    imaginary.lower += panel_lower_size(panel) * sizeof(double);
    imaginary.upper += panel_upper_size(panel) * sizeof(double);
    return imaginary;
}

KERNEL void eliminate_complex(Dense *front, Panel *panel) {
    _Alignas(64) double top[SMALL_STRIDE];
    _Alignas(64) double inverse[SMALL_STRIDE * MAX_PANEL];
    Dense imaginary = dense_imaginary(front);
    int pivots = 0;
    while (pivots < front->panel_width && front->done + pivots < front->untried) {
        const int next = front->done + pivots;
        const int row = choose_complex(front, pivots, reduce_complex(front, pivots, top));
        if (row < 0) {
            delay_column(front, next);
            swap_columns(&imaginary, next, front->untried);
            continue;
        }
        if (row != next) {
            raise_row(front, pivots, row);
            swap_rows(&imaginary, pivots, row);
        }
        accept_complex(front, pivots++, top, inverse);
    }
    panel->pivots = pivots;
    panel->rest = front->size - front->done - pivots;
    if (pivots == 0)
        return;
    Panel second = imaginary_panel(panel);
    store_panel(front, inverse, SMALL_STRIDE, panel);
    store_panel(&imaginary, inverse + MAX_PANEL, SMALL_STRIDE, &second);
    update_complex(front, pivots);
    front->done += pivots;
}

/* Solution. Vectors have the two parts of each entry side by side. */

/* One strip of A x, where the imaginary parts of A are `half` doubles after the real ones. It reads
 * memory in the direction of the sweep. */
INLINED Pair multiply_strip(const double *strip, size_t half, int height, int columns,
                            const double *x, bool backward) {
    Pair sum = {0};
    for (int k = 0; k < columns; k++) {
        const size_t l = backward ? columns - 1 - k : k;
        sum = add_product(sum, pair_at(strip + l * height, half), x[2 * l], x[2 * l + 1]);
    }
    return sum;
}

/* y[place] -= A x */
INLINED void subtract_product(const double *strips, size_t half, int rows, int columns,
                              const double *x, double *y, const int *place, bool backward) {
    const int count = (rows + LANES - 1) / LANES;
    for (int k = 0; k < count; k++) {
        const int first = (backward ? count - 1 - k : k) * LANES;
        const int height = smaller(LANES, rows - first);
        const Pair sum =
            multiply_strip(strips + (size_t)first * columns, half, height, columns, x, backward);
        for (int i = 0; i < height; i++) {
            y[2 * (size_t)place[first + i]] -= sum.real[i];
            y[2 * (size_t)place[first + i] + 1] -= sum.imaginary[i];
        }
    }
}

INLINED void gather(const double *from, const int *place, int count, double *to) {
    for (size_t l = 0; l < (size_t)count; l++)
        memcpy(to + 2 * l, from + 2 * (size_t)place[l], 2 * sizeof(double));
}

/* x1 = inverse(U) inverse(L) (b1 - F12 x2) */
INLINED void substitute(const Panel *panel, double *b, double *x, double *known) {
    const int pivots = panel->pivots;
    const size_t square = (size_t)pivots * pivots;
    const size_t half = panel_upper_size(panel);
    const double *upper = (const double *)panel->upper;
    gather(x, panel->column + pivots, panel->rest, known);
    subtract_product(upper + 2 * square, half, pivots, panel->rest, known, b, panel->row, true);
    gather(b, panel->row, pivots, known);
    subtract_product(upper + square, half, pivots, pivots, known, b, panel->row, true);
    gather(b, panel->row, pivots, known);
    for (size_t l = 0; l < 2 * (size_t)pivots; l++) {
        known[l] = -known[l];
        x[2 * (size_t)panel->column[l / 2] + l % 2] = 0;
    }
    subtract_product(upper, half, pivots, pivots, known, x, panel->column, true);
}

KERNEL void solve_complex(const Panel *panels, int count, double *b, double *x, double *work) {
    for (const Panel *panel = panels; panel < panels + count; panel++) {
        gather(b, panel->row, panel->pivots, work);
        subtract_product((const double *)panel->lower, panel_lower_size(panel), panel->rest,
                         panel->pivots, work, b, panel->row + panel->pivots, false);
    }
    for (int k = count - 1; k >= 0; k--)
        substitute(&panels[k], b, x, work);
}

/* Orthogonalisation */

KERNEL double dot(int size, const double *a, const double *b) {
    Vector sums[4] = {0};
    int i = 0;
    while (i + 4 * LANES <= size) {
        UNROLLED for (int k = 0; k < 4; k++, i += LANES) sums[k] += AT(a + i) * AT(b + i);
    }
    double sum = 0;
    for (; i < size; i++)
        sum += a[i] * b[i];
    for (int lane = 0; lane < LANES; lane++)
        sum += (sums[0][lane] + sums[1][lane]) + (sums[2][lane] + sums[3][lane]);
    return sum;
}

KERNEL double complex remove_part(int size, int width, const double *restrict unit,
                                  double *restrict x) {
    const double real = dot(width * size, unit, x);
    if (width == 1) {
        for (int i = 0; i < size; i++)
            x[i] -= real * unit[i];
        return real;
    }
    const double imaginary = dot(size, unit, x + size) - dot(size, unit + size, x);
#pragma omp simd
    for (int i = 0; i < size; i++) {
        x[i] -= real * unit[i] - imaginary * unit[size + i];
        x[size + i] -= real * unit[size + i] + imaginary * unit[i];
    }
    return real + I * imaginary;
}

static const Kernels KERNELS = {.extend_add = extend_add,
                                .eliminate = eliminate,
                                .solve = solve,
                                .solve_transposed = solve_transposed,
                                .eliminate_complex = eliminate_complex,
                                .solve_complex = solve_complex,
                                .remove_part = remove_part};
