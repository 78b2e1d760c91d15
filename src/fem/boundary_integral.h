/* Integrals over edges of pointwise fluxes, and their derivatives by every dof of the state. */
#pragma once

#include "fem/complex_step.h"

#include <stdint.h>

/* One component of a nodal field: its value, d/dz, d2/dz2, and St d/dt at fixed nodes. */
typedef struct {
    Dual value, slope, bend, rate;
} EdgeValues;

typedef struct BoundaryElement BoundaryElement;

/* A point of an edge, which z crosses from 0 to 1. */
typedef struct {
    const BoundaryElement *element; /* NULL at a point that knows only its place */
    const double *added; /* there, NULL or the fixed values of the variables that fields add */
    double z;

    double regularisation; /* its length on this edge */
    Dual2 x, u, mesh_velocity;
    Dual2 tangent;             /* dx/dz */
    Dual2 u_slope;             /* du/dz */
    Dual radius;               /* 1 in the plane */
    Dual length;               /* of the tangent */
    Dual2 normal;              /* outward, of length `radius * length` */
    const EdgeValues *field;   /* by offset, if there are fields after the flow's */
    Dual2 mesh_velocity_slope; /* likewise only then */
    const Dual *global; /* the global unknowns and other distant dofs that the element lists */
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
struct BoundaryElement {
    int edge;
    uint64_t terms; /* a bit for each */
    int global_count;
    const int *global_dofs;
    int first_cell_dof; /* among those: see physics/edge_variables.h */
    bool has_node_terms;
    int end[2];               /* what to pass to `end_flux` at its first and last node, or NONE */
    double regularisation[3]; /* at its nodes; see physics/cusp.h */
    bool is_material[2];      /* its first and its last node */
};

typedef struct {
    void *data;
    void (*flux)(void *data, const BoundaryElement *element, const BoundaryPoint *at,
                 BoundaryFlux *flux); /* adds to zeros */
    EndFlux (*end_flux)(void *data, int end, const BoundaryPoint *at);
    /* At each of its nodes, add to the residuals of the later fields, which are by offset. */
    void (*node_flux)(void *data, const BoundaryPoint *at, Dual *residual);
} BoundaryTerms;

/* The three dofs of each of the space's components `on_edges`, then the global unknowns. */
int boundary_element_dofs(const Space *space, const BoundaryElement *element, int *dofs);

static inline int boundary_element_dof_count(const Space *space, const BoundaryElement *element) {
    return 3 * space->on_edges.count + element->global_count;
}

/* Call a function with the point z of an element, in a state that is at rest. */
void boundary_visit(const Space *space, const double *state, const BoundaryElement *element,
                    double z, void (*visit)(void *data, const BoundaryPoint *at), void *data);

/* Add to the dofs' residuals and, unless it is NULL, to a block of the Jacobian. */
void integrate_boundary_element(const Space *space, const BoundaryTerms *terms,
                                const Trajectory *path, const BoundaryElement *element,
                                const AffineConstraint *constraints, double *residual,
                                Pattern *jacobian, int block);
