/* Integrals over edges of pointwise fluxes, and their derivatives by every dof of the state. */
#pragma once

#include "fem/complex_step.h"

#include <stdint.h>

/* One component of a nodal field: its value, d/dz, and St d/dt at fixed nodes. */
typedef struct {
    Dual value, slope, rate;
} EdgeValues;

/* A point of an edge, which z crosses from 0 to 1. */
typedef struct {
    double z;
    double regularisation; /* its length on this edge */
    Dual2 x, u, mesh_velocity;
    Dual2 tangent;           /* dx/dz */
    Dual2 u_slope;           /* du/dz */
    Dual radius;             /* 1 in the plane */
    Dual length;             /* of the tangent */
    Dual2 normal;            /* outward, of length `radius * length` */
    const EdgeValues *field; /* by offset, if there are fields after the flow's */
    const Dual *global;      /* the global unknowns and other distant dofs that the element lists */
} BoundaryPoint;

typedef struct {
    Dual value, slope;
} EdgeFlux;

/* With the test functions w of the velocity and q of the others, the residuals are the integrals
 * over z of
 *
 *     force.w + stress.dw/dz                   for the momentum,
 *     kinematic q + regularisation.d dq/dz     for the position, in the dof of x,
 *     value q + slope dq/dz                    for any other field,
 *
 * and of `global` for each global unknown. Here d is the way that the node of q moves, times its
 * regularisation length.
 *
 * At an end that is a material point, `drift` vanishes: the velocity of the fluid past the node.
 * The q of that node goes to the middle one, so that the functions still sum to 1 and no mass is
 * lost.
 */
typedef struct {
    Dual2 force, stress, regularisation, drift;
    Dual kinematic;
    EdgeFlux *field; /* by offset */
    Dual *global;
} BoundaryFlux;

/* The end of a surface adds force.w + flow dq/dz, at that point. `hold` goes to the dof of its y.
 */
typedef struct {
    Dual2 force;
    Dual flow, hold;
} EndFlux;

/* An edge that has terms. */
typedef struct {
    int edge;
    uint64_t terms; /* a bit for each */
    int global_count;
    const int *global_dofs;
    int end[2];               /* what to pass to `end_flux` at its first and last node, or NONE */
    double regularisation[3]; /* at its nodes; see physics/cusp.h */
    bool is_material[2];      /* its first and its last node */
} BoundaryElement;

typedef struct {
    void *data;
    void (*flux)(void *data, const BoundaryElement *element, const BoundaryPoint *at,
                 BoundaryFlux *flux); /* adds to zeros */
    EndFlux (*end_flux)(void *data, int end, const BoundaryPoint *at);
} BoundaryTerms;

/* The three dofs of each of the space's components `on_edges`, then the global unknowns. */
int boundary_element_dofs(const Space *space, const BoundaryElement *element, int *dofs);

static inline int boundary_element_dof_count(const Space *space, const BoundaryElement *element) {
    return 3 * space->on_edges.count + element->global_count;
}

/* Add to the dofs' residuals and, unless it is NULL, to a block of the Jacobian. */
void integrate_boundary_element(const Space *space, const BoundaryTerms *terms,
                                const Trajectory *path, const BoundaryElement *element,
                                const AffineConstraint *constraints, double *residual,
                                Pattern *jacobian, int block);
