/* Integrals over edges of a pointwise flux, and their derivatives by every slot of the state. */
#pragma once

#include "fem/dual.h"
#include "fem/pattern.h"
#include "fem/space.h"

enum { MAX_EDGE_SCALARS = MAX_BLOCK_ROWS - 12 };

/* The flow at a point of an edge, which z crosses from 0 to 1. */
typedef struct {
    Dual2 x, u, mesh_velocity;
    Dual2 tangent;                 /* dx/dz */
    Dual radius;                   /* 1 in the plane */
    Dual length;                   /* of the tangent */
    Dual2 normal;                  /* outward, of length `radius * length` */
    Dual scalar[MAX_EDGE_SCALARS]; /* those that the edge lists */
} RimPoint;

/* For test functions w and q the residual is the integral over z of
 *     force.w + pull.dw/dz + kinematic q + erosion.d dq/dz,
 * where d is the way that the node of q moves, times its wear. The terms in q go to the slot of its
 * x. Each scalar's integrand goes to its own slot. */
typedef struct {
    Dual2 force, pull, erosion;
    Dual kinematic, scalar[MAX_EDGE_SCALARS];
} RimFlux;

/* The end of a surface adds force.w + flow dq/dz, at that point. */
typedef struct {
    Dual2 force;
    Dual flow;
} EndFlux;

/* An edge that has terms. */
typedef struct {
    int edge;
    int scalar_count;
    const int *scalar_slots;
    int end[2];     /* what to pass to `end_flux` at its first and last node, or NONE */
    double wear[3]; /* at its nodes; see physics/cusp.h */
} Rim;

typedef struct {
    void *data;
    void (*flux)(void *data, const Rim *rim, const RimPoint *at, RimFlux *flux); /* adds to zeros */
    EndFlux (*end_flux)(void *data, int end, const RimPoint *at);
} RimTerms;

/* The slots of an edge: velocities, positions, scalars. */
int rim_slots(const Space *space, const Rim *rim, int slots[MAX_BLOCK_SLOTS]);

/* Add to the slots' residuals and, unless it is NULL, to a block of the Jacobian. */
void integrate_rim(const Space *space, const RimTerms *terms, const Trajectory *path,
                   const Rim *rim, const Link *links, double *residual, Pattern *jacobian,
                   int block);
