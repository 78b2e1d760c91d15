/* The functions of kernels.h for vectors of LANES doubles. The including file defines LANES, and
 * KERNEL as the specifiers of a function for its instruction set. It may define WIDEN to load
 * floats as doubles, which GCC otherwise does by halves.
 *
 * Factors are stored in strips of LANES rows, or fewer in the last, each strip by columns. A
 * product with a vector then reads memory once, in order. */
#pragma once

#include "linalg/kernels.h"

#include <math.h>
#include <string.h>

typedef double Vector __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));
typedef long long Mask __attribute__((vector_size(LANES * sizeof(double)), aligned(8)));

typedef float Narrow __attribute__((vector_size(LANES * sizeof(float)), aligned(4), may_alias));

#define INLINED __attribute__((always_inline)) KERNEL /* so that entry sizes are constants */
#define AT(address) (*(Vector *)(address))
#define UNROLLED _Pragma("GCC unroll 8")

/* A pivot must be at least this share of the 2-norm of its column. The diagonal saves a swap of
 * rows, and is taken without a search if it meets the higher share. */
static const double PIVOT_SHARE = 0.005;
static const double DIAGONAL_SHARE = 0.1;

enum {
    TILE_VECTORS = 3,
    ADDED_COLUMNS = 24, /* of a child at a time, which stay in the first cache */
    CACHED_ROWS = 96,   /* of the multipliers: a multiple of a tile that fits the first cache */
    SHARED_COLUMNS = 96 /* in a task of a shared update */
};

KERNEL int smaller(int a, int b) {
    return a < b ? a : b;
}

KERNEL Mask lanes_before(int end) {
    Mask lane = {0};
    UNROLLED for (int i = 0; i < LANES; i++) lane[i] = i;
    return lane < end;
}

INLINED Vector load(const char *entries, size_t entry_size) {
    if (entry_size == sizeof(double))
        return AT(entries);
#ifdef WIDEN
    return WIDEN(entries);
#else
    return __builtin_convertvector(*(const Narrow *)entries, Vector);
#endif
}

/* The sum of x[l] times the vector l strides into the columns. */
INLINED Vector combine_stored(const char *columns, size_t entry_size, size_t stride,
                              const double *x, int count) {
    Vector sum[4] = {0};
    int l = 0;
    stride *= entry_size;
    for (; l + 4 <= count; l += 4) {
        UNROLLED for (int i = 0; i < 4; i++, columns += stride) sum[i] +=
            load(columns, entry_size) * x[l + i];
    }
    for (; l < count; l++, columns += stride)
        sum[0] += load(columns, entry_size) * x[l];
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

KERNEL Vector combine(const double *columns, size_t stride, const double *x, int count) {
    return combine_stored((const char *)columns, sizeof(double), stride, x, count);
}

/* Store a matrix in strips, and return their end. Up to a vector past it is overwritten. */
KERNEL char *pack(const double *matrix, size_t stride, int rows, int columns, size_t entry_size,
                  char *strips) {
    for (int i = 0; i < rows; i += LANES) {
        const size_t bytes = smaller(LANES, rows - i) * entry_size;
        for (int j = 0; j < columns; j++, strips += bytes)
            if (entry_size == sizeof(double))
                AT(strips) = AT(matrix + i + j * stride);
            else
                *(Narrow *)strips = __builtin_convertvector(AT(matrix + i + j * stride), Narrow);
    }
    return strips;
}

/* Assembly */

/* Rows go a vector at a time, for as long as their places are consecutive. The other lanes add zero
 * to whatever follows. */
KERNEL void extend_add(const Dense *child, const int *place, Dense *parent) {
    const int count = child->size - child->done;
    const size_t from_stride = child->stride;
    const size_t to_stride = parent->stride;
    const double *rest = child->value + child->done * (from_stride + 1);
    for (int begin = 0; begin < count; begin += ADDED_COLUMNS) {
        const int end = smaller(begin + ADDED_COLUMNS, count);
        for (int i = 0, run = 0; i < count; i += run) {
            const int longest = smaller(LANES, count - i);
            for (run = 1; run < longest && place[i + run] == place[i] + run;)
                run++;
            const Mask wanted = lanes_before(run);
            const double *source = rest + i + begin * from_stride;
            double *target = parent->value + place[i];
            for (int j = begin; j < end; j++, source += from_stride)
                AT(target + place[j] * to_stride) += (Vector)((Mask)AT(source) & wanted);
        }
    }
}

/* Elimination. The multipliers hold I - inverse(L) in the rows of the pivots found so far, and G
 * below them. A column of the front is not changed until the panel is complete. */

/* Apply the first j pivots to the next column. Its part in U goes to `top`, and the rest, whose
 * squared norm is returned, to column j of the multipliers. */
KERNEL double reduce_column(const Dense *front, int j, double *top) {
    const double *column = front->value + (front->done + j) * front->stride;
    double *reduced = front->multipliers + j * front->stride;
    Vector squares = {0};
    for (int i = front->done; i < front->size; i += LANES) {
        Vector v = AT(column + i) -
                   combine(front->multipliers + i, front->stride, column + front->done, j);
        if (i < front->done + j) {
            AT(top + i - front->done) = v;
            v = (Vector)((Mask)v & ~lanes_before(front->done + j - i));
        }
        AT(reduced + i) = v;
        squares += v * v;
    }
    double sum = 0;
    UNROLLED for (int i = 0; i < LANES; i++) sum += squares[i];
    return sum;
}

/* The row of a stable pivot, or -1. */
KERNEL int choose_row(const Dense *front, int j, double squared_norm) {
    const double *reduced = front->multipliers + j * front->stride;
    int best = front->done + j;
    if (reduced[best] * reduced[best] > DIAGONAL_SHARE * DIAGONAL_SHARE * squared_norm)
        return best;
    for (int i = best + 1; i < front->summed; i++)
        if (fabs(reduced[i]) > fabs(reduced[best]))
            best = i;
    return reduced[best] * reduced[best] > PIVOT_SHARE * PIVOT_SHARE * squared_norm ? best : -1;
}

KERNEL void swap_values(double *a, double *b, size_t stride, int count) {
    for (int i = 0; i < count; i++, a += stride, b += stride) {
        const double kept = *a;
        *a = *b;
        *b = kept;
    }
}

KERNEL void swap_labels(int *label, int a, int b) {
    const int kept = label[a];
    label[a] = label[b];
    label[b] = kept;
}

KERNEL void swap_rows(const Dense *front, int j, int row) {
    const int next = front->done + j;
    double *column = front->value + next * front->stride;
    swap_values(column + next, column + row, front->stride, front->size - next);
    swap_values(front->multipliers + next, front->multipliers + row, front->stride, j + 1);
}

KERNEL void raise_row(Dense *front, int j, int row) {
    swap_rows(front, j, row);
    swap_labels(front->row, front->done + j, row);
}

KERNEL void swap_columns(const Dense *front, int a, int b) {
    double *live = front->value + front->done;
    swap_values(live + a * front->stride, live + b * front->stride, 1, front->size - front->done);
}

KERNEL void delay_column(Dense *front, int column) {
    front->untried--;
    swap_columns(front, column, front->untried);
    swap_labels(front->column, column, front->untried);
}

/* Bring pivot j into the multipliers and into inverse(U), which has a stride of MAX_PANEL. */
KERNEL void accept_pivot(const Dense *front, int j, const double *top, double *inverse) {
    const int row = front->done + j;
    double *reduced = front->multipliers + j * front->stride;
    const double reciprocal = 1 / reduced[row];
    reduced[row] = 0;
    double *inverse_column = inverse + (size_t)j * MAX_PANEL;
    for (int i = 0; i < front->panel_width; i += LANES)
        AT(inverse_column + i) = combine(inverse + i, MAX_PANEL, top, j) * -reciprocal;
    inverse_column[j] = reciprocal;

    double in_row[MAX_PANEL];
    for (int l = 0; l < j; l++)
        in_row[l] = front->multipliers[row + l * front->stride];
    const size_t stride = front->stride;
    const int size = front->size;
    for (int i = row - row % LANES; i < size; i += LANES) {
        const Vector multiplier = AT(reduced + i) * reciprocal;
        AT(reduced + i) = multiplier;
        double *earlier = front->multipliers + i;
        for (int l = 0; l < j; l++, earlier += stride)
            AT(earlier) -= multiplier * in_row[l];
    }
}

/* C -= A B for one tile, held in registers. `vectors` is a constant wherever this is inlined. */
__attribute__((always_inline)) KERNEL void
update_tile(int vectors, int depth, size_t stride, const double *a, const double *b, double *c) {
    Vector sum[TILE_COLUMNS][TILE_VECTORS];
    UNROLLED for (size_t j = 0; j < TILE_COLUMNS; j++) {
        UNROLLED for (int i = 0; i < vectors; i++) sum[j][i] = ((Vector *)(c + j * stride))[i];
    }
    for (int l = 0; l < depth; l++, a += stride) {
        UNROLLED for (size_t j = 0; j < TILE_COLUMNS; j++) {
            UNROLLED for (int i = 0; i < vectors; i++) sum[j][i] -=
                ((const Vector *)a)[i] * b[l + j * stride];
        }
    }
    UNROLLED for (size_t j = 0; j < TILE_COLUMNS; j++) {
        UNROLLED for (int i = 0; i < vectors; i++)((Vector *)(c + j * stride))[i] = sum[j][i];
    }
}

/* S = F22 - G F12 in the columns from `begin` to `end`. G is taken from `multipliers` and F12 from
 * `value`, which are the front's own unless it is part of a complex one. */
KERNEL void update_columns(const Dense *front, const double *multipliers, const double *value,
                           int pivots, int begin, int end) {
    const size_t stride = front->stride;
    const int size = front->size;
    for (int block = (front->done + pivots) / LANES * LANES; block < size; block += CACHED_ROWS)
        for (int j = begin; j < end; j += TILE_COLUMNS) {
            double *column = front->value + j * stride;
            const double *b = value + j * stride + front->done;
            for (int i = block; i < smaller(block + CACHED_ROWS, size); i += TILE_VECTORS * LANES) {
                const double *a = multipliers + i;
                if (size - i > 2 * LANES)
                    update_tile(3, pivots, stride, a, b, column + i);
                else if (size - i > LANES)
                    update_tile(2, pivots, stride, a, b, column + i);
                else
                    update_tile(1, pivots, stride, a, b, column + i);
            }
        }
}

KERNEL void update(const Dense *front, double *multipliers, const double *value, int pivots) {
    const int begin = front->done + pivots;
    /* Vectors start on a boundary, so may cover rows of F12. Those must not change. */
    for (int l = 0; l < pivots; l++)
        for (int i = begin - begin % LANES; i < begin; i++)
            multipliers[i + l * front->stride] = 0;
    if (!front->shared || front->size - begin < 3 * SHARED_COLUMNS) {
        update_columns(front, multipliers, value, pivots, begin, front->size);
        return;
    }
#pragma omp taskloop grainsize(1)
    for (int j = begin; j < front->size; j += SHARED_COLUMNS)
        update_columns(front, multipliers, value, pivots, j,
                       smaller(j + SHARED_COLUMNS, front->size));
}

KERNEL void store_panel(const Dense *front, const double *inverse, size_t inverse_stride,
                        Panel *panel) {
    const int pivots = panel->pivots;
    const size_t stride = front->stride;
    const size_t label_bytes = (size_t)(pivots + panel->rest) * sizeof(int);
    memcpy(panel->row, front->row + front->done, label_bytes);
    memcpy(panel->column, front->column + front->done, label_bytes);
    const double *multipliers = front->multipliers + front->done;
    pack(multipliers + pivots, stride, panel->rest, pivots, front->entry_size, panel->lower);
    const double *right = front->value + front->done + (front->done + pivots) * stride;
    char *next = pack(inverse, inverse_stride, pivots, pivots, front->entry_size, panel->upper);
    next = pack(multipliers, stride, pivots, pivots, front->entry_size, next);
    pack(right, stride, pivots, panel->rest, front->entry_size, next);
}

KERNEL void eliminate(Dense *front, Panel *panel) {
    _Alignas(64) double top[MAX_PANEL];
    _Alignas(64) double inverse[MAX_PANEL * MAX_PANEL];
    int pivots = 0;
    while (pivots < front->panel_width && front->done + pivots < front->untried) {
        const int row = choose_row(front, pivots, reduce_column(front, pivots, top));
        if (row < 0) {
            delay_column(front, front->done + pivots);
            continue;
        }
        if (row != front->done + pivots)
            raise_row(front, pivots, row);
        accept_pivot(front, pivots++, top, inverse);
    }
    panel->pivots = pivots;
    panel->rest = front->size - front->done - pivots;
    if (pivots == 0)
        return;
    store_panel(front, inverse, MAX_PANEL, panel);
    update(front, front->multipliers, front->value, pivots);
    front->done += pivots;
}

/* Solution */

/* b2 -= G b1 */
INLINED void sweep_forward(const Panel *panel, size_t entry_size, double *b) {
    const int pivots = panel->pivots;
    double known[MAX_PANEL];
    for (int l = 0; l < pivots; l++)
        known[l] = b[panel->row[l]];
    const char *strip = panel->lower;
    const int *row = panel->row + pivots;
    int left = panel->rest;
    for (; left >= LANES; left -= LANES, row += LANES, strip += entry_size * pivots * LANES) {
        const Vector sum = combine_stored(strip, entry_size, LANES, known, pivots);
        UNROLLED for (int i = 0; i < LANES; i++) b[row[i]] -= sum[i];
    }
    if (left == 0)
        return;
    const Vector sum = combine_stored(strip, entry_size, left, known, pivots);
    for (int i = 0; i < left; i++)
        b[row[i]] -= sum[i];
}

/* y = A x for A in strips. The backward sweep goes down through memory, and so does this. */
INLINED void multiply(const char *strips, size_t entry_size, int rows, int columns, const double *x,
                      double *y) {
    for (int i = (rows - 1) / LANES * LANES; i >= 0; i -= LANES) {
        const size_t height = smaller(LANES, rows - i) * entry_size;
        const char *column = strips + (entry_size * i + height) * columns;
        Vector sum[4] = {0};
        int l = columns;
        for (; l >= 4; l -= 4) {
            UNROLLED for (int k = 0; k < 4; k++) sum[k] +=
                load(column -= height, entry_size) * x[l - 1 - k];
        }
        for (; l > 0; l--)
            sum[0] += load(column -= height, entry_size) * x[l - 1];
        AT(y + i) = (sum[0] + sum[1]) + (sum[2] + sum[3]);
    }
}

/* x1 = inverse(U) inverse(L) (b1 - F12 x2) */
INLINED void sweep_backward(const Panel *panel, size_t entry_size, const double *b, double *x,
                            double *known) {
    const int pivots = panel->pivots;
    const size_t square = entry_size * pivots * pivots;
    _Alignas(64) double product[MAX_PANEL];
    _Alignas(64) double residual[MAX_PANEL];
    for (int j = 0; j < panel->rest; j++)
        known[j] = x[panel->column[pivots + j]];
    multiply(panel->upper + 2 * square, entry_size, pivots, panel->rest, known, product);
    for (int l = 0; l < pivots; l++)
        residual[l] = b[panel->row[l]] - product[l];
    multiply(panel->upper + square, entry_size, pivots, pivots, residual, product);
    for (int l = 0; l < pivots; l += LANES)
        AT(residual + l) -= AT(product + l);
    multiply(panel->upper, entry_size, pivots, pivots, residual, product);
    for (int l = 0; l < pivots; l++)
        x[panel->column[l]] = product[l];
}

INLINED void sweep(const Panel *panels, int count, size_t entry_size, double *b, double *x,
                   double *work) {
    for (int k = 0; k < count; k++)
        sweep_forward(&panels[k], entry_size, b);
    for (int k = count - 1; k >= 0; k--)
        sweep_backward(&panels[k], entry_size, b, x, work);
}

KERNEL void solve(const Panel *panels, int count, size_t entry_size, double *b, double *x,
                  double *work) {
    if (entry_size == sizeof(double))
        sweep(panels, count, sizeof(double), b, x, work);
    else
        sweep(panels, count, sizeof(float), b, x, work);
}

/* y -= A' x for A in strips of doubles. The entries of x and y are at the given places. */
KERNEL void subtract_transposed(const char *strips, int rows, int columns, const double *x,
                                const int *x_place, double *y, const int *y_place) {
    const double *entry = (const double *)strips;
    for (int first = 0; first < rows; first += LANES)
        for (int j = 0; j < columns; j++)
            for (int i = first; i < smaller(first + LANES, rows); i++)
                y[y_place[j]] -= *entry++ * x[x_place[i]];
}

/* x1 = inverse(L)' inverse(U)' b1, and b2 -= F12' x1 */
KERNEL void sweep_transposed(const Panel *panel, double *b, double *x) {
    const int pivots = panel->pivots;
    const size_t square = sizeof(double) * pivots * pivots;
    double part[MAX_PANEL] = {0};
    int in_order[MAX_PANEL];
    for (int l = 0; l < MAX_PANEL; l++)
        in_order[l] = l;
    subtract_transposed(panel->upper, pivots, pivots, b, panel->column, part, in_order);
    for (int l = 0; l < pivots; l++)
        x[panel->row[l]] = part[l] = -part[l];
    subtract_transposed(panel->upper + square, pivots, pivots, part, in_order, x, panel->row);
    subtract_transposed(panel->upper + 2 * square, pivots, panel->rest, x, panel->row, b,
                        panel->column + pivots);
}

/* The second sweep is x1 -= G' x2. */
KERNEL void solve_transposed(const Panel *panels, int count, double *b, double *x) {
    for (int k = 0; k < count; k++)
        sweep_transposed(&panels[k], b, x);
    for (int k = count - 1; k >= 0; k--)
        subtract_transposed(panels[k].lower, panels[k].rest, panels[k].pivots, x,
                            panels[k].row + panels[k].pivots, x, panels[k].row);
}
