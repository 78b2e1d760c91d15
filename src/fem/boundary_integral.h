/* Integrals over edges of a pointwise flux, and their derivatives by every dof of the state. */
#pragma once

#include "fem/dual.h"
#include "fem/pattern.h"
#include "fem/space.h"

enum { MAX_EDGE_GLOBALS = MAX_BLOCK_ROWS - 12 };

/* The flow at a point of an edge, which z crosses from 0 to 1. */
typedef struct {
    Dual2 x, u, mesh_velocity;
    Dual2 tangent;                 /* dx/dz */
    Dual radius;                   /* 1 in the plane */
    Dual length;                   /* of the tangent */
    Dual2 normal;                  /* outward, of length `radius * length` */
    Dual global[MAX_EDGE_GLOBALS]; /* those that the edge lists */
} BoundaryPoint;

/* For test functions w and q the residual is the integral over z of
 *     force.w + pull.dw/dz + kinematic q + erosion.d dq/dz,
 * where d is the way that the node of q moves, times its wear. The terms in q go to the dof of its
 * x. Each scalar's integrand goes to its own dof. */
typedef struct {
    Dual2 force, stress, regularisation;
    Dual kinematic, global[MAX_EDGE_GLOBALS];
} BoundaryFlux;

/* The end of a surface adds force.w + flow dq/dz, at that point. */
typedef struct {
    Dual2 force;
    Dual flow;
} EndFlux;

/* An edge that has terms. */
typedef struct {
    int edge;
    int global_count;
    const int *global_dofs;
    int end[2];               /* what to pass to `end_flux` at its first and last node, or NONE */
    double regularisation[3]; /* at its nodes; see physics/cusp.h */
} BoundaryElement;

typedef struct {
    void *data;
    void (*flux)(void *data, const BoundaryElement *element, const BoundaryPoint *at,
                 BoundaryFlux *flux); /* adds to zeros */
    EndFlux (*end_flux)(void *data, int end, const BoundaryPoint *at);
} BoundaryTerms;

/* The dofs of an edge: velocities, positions, scalars. */
int boundary_element_dofs(const Space *space, const BoundaryElement *element,
                          int dofs[MAX_BLOCK_DOFS]);

/* Add to the dofs' residuals and, unless it is NULL, to a block of the Jacobian. */
void integrate_boundary_element(const Space *space, const BoundaryTerms *terms,
                                const Trajectory *path, const BoundaryElement *element,
                                const AffineConstraint *constraints, double *residual,
                                Pattern *jacobian, int block);
