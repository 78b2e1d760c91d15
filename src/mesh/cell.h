/* The reference cells and their quadratic shape functions, with nodes in VTK's order.
 *
 *     2              3--6--2
 *     | \            |     |      The triangle has corners (0,0), (1,0), (0,1).
 *     5  4           7  8  5      The square is [-1,1] x [-1,1].
 *     |    \         |     |      Side k runs from corner k to the next, and its
 *     0--3--1        0--4--1      middle is node k + the number of corners.
 */
#pragma once

#include "base/vec2.h"

/* The value is the number of nodes. */
typedef enum { CELL_TRIANGLE = 6, CELL_QUAD = 9 } CellShape;

enum { MAX_CELL_NODES = 9 };

static inline int cell_corners(CellShape shape) {
    return shape == CELL_TRIANGLE ? 3 : 4;
}

/* The shape functions at a local point, and their local gradients unless `slope` is NULL. */
void cell_basis(CellShape shape, Vec2 local, double *value, Vec2 *slope);

Vec2 cell_node_local(CellShape shape, int node);
Vec2 cell_centre_local(CellShape shape);

/* The local point a fraction z along a side. */
Vec2 cell_side_local(CellShape shape, int side, double z);

/* The shape functions of an edge's start, middle and end at z in [0, 1], and their slopes. */
static inline void edge_basis(double z, double value[3], double slope[3]) {
    value[0] = (1 - z) * (1 - 2 * z);
    value[1] = 4 * z * (1 - z);
    value[2] = z * (2 * z - 1);
    slope[0] = 4 * z - 3;
    slope[1] = 4 - 8 * z;
    slope[2] = 4 * z - 1;
}

/* The sum of weight[k] field[node[k]]. */
static inline Vec2 combine(int count, const double *weight, const int *node, const Vec2 *field) {
    Vec2 sum = {0, 0};
    for (int k = 0; k < count; k++)
        sum = vec_step(sum, weight[k], field[node[k]]);
    return sum;
}
