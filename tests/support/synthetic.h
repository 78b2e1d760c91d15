/* Frames with known fields, for testing the writers without a solver.
 *
 * Two fluids fill [0, 3] x [0, 1] and meet at a wavy surface. The boundaries are `axis` (the
 * bottom, a mirror), `wall` (the right and the top), `inlet` and `surface`. */
#pragma once

#include "output/results.h"

typedef struct {
    Mesh *mesh;
    Frame frame; /* its arrays are in the mesh's arena */
    RunInfo info;
} Synthetic;

enum { SYNTHETIC_COLUMNS = 4 }; /* t, stage, fold and the monitor height */

/* A grid of so many quadrilaterals, or twice as many triangles. `rows` is even. */
Synthetic synthetic_create(CellShape shape, int columns, int rows);

/* Linear, and so held exactly by curved cells. The pressure is higher by 1 in fluid 1. */
Vec2 synthetic_velocity(Vec2 x);
double synthetic_pressure(Vec2 x, int fluid);
