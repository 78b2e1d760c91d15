/* Integrals over cells of a pointwise flux, and their derivatives by every dof of the state. */
#pragma once

#include "base/lanes.h"
#include "fem/pattern.h"
#include "fem/space.h"

/* The flow at a quadrature point, or a change of it. */
typedef struct {
    Lanes x[2], u[2];
    Lanes gradient[2][2]; /* of component i along direction j */
    Lanes hoop;           /* u_r/r if axisymmetric, else 0 */
    Lanes p;
    Lanes acceleration[2]; /* St du/dt at fixed nodes */
    Lanes mesh_velocity[2];
    Lanes divergence_rate; /* St d(div u)/dt at fixed nodes, if the terms use it; else 0 */
} FlowPoint;

/* For test functions w and q the residual is the integral of
 *     force.w + stress:grad w + hoop w_r/r + source q,
 * over the plane's area, times the radius r if axisymmetric. */
typedef struct {
    Lanes force[2], stress[2][2], hoop, source;
} Flux;

enum { MEMO_SIZE = 14 };

/* The last batch repeats its last cell in the lanes past `count`. */
typedef struct {
    int cell[LANES], count, point_count;
    bool linearised; /* whether `change` will be called */
    bool has_divergence_rate;
    bool stabilised; /* `flux` leaves this for `change` too */
    FlowPoint at[MAX_CELL_POINTS];
    Lanes memo[MAX_CELL_POINTS][MEMO_SIZE]; /* what `flux` leaves for `change` */
} Batch;

/* Both fill one Flux for each point. `change` is the derivative of `flux` in a direction. */
typedef struct {
    void *data;
    void (*flux)(void *data, Batch *batch, Flux *fluxes);
    void (*change)(const Batch *batch, const FlowPoint *changes, Flux *fluxes);
    bool thread_safe, uses_divergence_rate;
} CellTerms;

/* The dofs of a cell: velocities, pressures and, if any of them has an unknown, positions. */
int cell_dofs(const Space *space, const AffineConstraint *constraints, int cell,
              int dofs[MAX_BLOCK_DOFS]);

/* Add the cells from `first` up to `end` to the dofs' residuals and, unless it is NULL, to the
 * Jacobian, whose blocks begin with the cells. */
void integrate_cells(const Space *space, const CellTerms *terms, const Trajectory *path, int first,
                     int end, double *residual, Pattern *jacobian);
