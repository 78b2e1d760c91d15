/* Integrals over cells of pointwise fluxes, and their derivatives by every dof of the state. */
#pragma once

#include "fem/pattern.h"
#include "fem/pointwise.h"

/* Consecutive cells. The last batch repeats its last cell in the lanes past `count`. */
typedef struct {
    int cell[LANES], count;
    bool linearised; /* whether derivatives will be asked for */
} Batch;

typedef struct {
    void *data;
    void (*begin)(void *data, const Batch *batch);
    void (*add)(void *data, const CellPoint *point);
    bool reads_rate_gradients;
} CellTerms;

/* The dofs of a cell, in the order of the space's `in_cells`. The positions are left out unless one
 * of them has an unknown. */
int cell_dofs(const Space *space, const AffineConstraint *constraints, int cell, int *dofs);
int cell_most_dofs(const Space *space);

/* Add the cells from `first` up to `end` to the dofs' residuals and, unless it is NULL, to the
 * Jacobian, whose blocks begin with the cells. */
void integrate_cells(const Space *space, const CellTerms *terms, const Trajectory *path, int first,
                     int end, double *residual, Pattern *jacobian);
