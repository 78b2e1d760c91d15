/* What a term in the cells reads and writes at a quadrature point, as PETSc's pointwise functions
 * do. For the test function q of each component f, the residual is the integral of
 *
 *     value_flux q + gradient_flux . grad q
 *
 * over the plane's area, times the radius if axisymmetric. The position is a field like the others:
 * its value is x and its rate the mesh velocity, though it has no equation in the cells. */
#pragma once

#include "fem/duals.h"
#include "fem/space.h"

/* One component. Its rate is St df/dt at fixed nodes. */
typedef struct {
    Lanes value, gradient[2];
    Lanes rate, rate_gradient[2]; /* the last only for terms that ask for it */
    Lanes laplacian; /* in the plane, if its shape has one; the cell is taken to be affine there */
} PointValues;

typedef struct {
    Lanes value, gradient[2];
} PointFlux;

/* One quadrature point of several cells. Arrays have an item for each offset. With no directions,
 * terms add their fluxes. Otherwise `change` and `flux` have such an array for each direction, and
 * terms add the derivatives of their fluxes along it. */
typedef struct {
    int index; /* in the element's rule */
    int component_count, direction_count;
    Axis axis;
    const Lanes *inverse_radius;
    const PointValues *at, *change;
    PointFlux *flux;
} CellPoint;

/* What a term sees of that: one direction, or none. */
typedef struct {
    const CellPoint *point;
    const PointValues *restrict at, *restrict change;
    PointFlux *restrict flux;
    bool differentiates;
} Pointwise;

#define POINT_DUALS(p, member)                                                                     \
    ((Duals){(p).at->member, (p).differentiates ? (p).change->member : (Lanes){0}})

IN_KERNEL Pointwise of_component(Pointwise p, int offset) {
    return (Pointwise){p.point, p.at + offset, p.change + offset, p.flux + offset,
                       p.differentiates};
}

IN_KERNEL Duals value_of(Pointwise p, int offset) {
    return POINT_DUALS(of_component(p, offset), value);
}

IN_KERNEL Duals gradient_of(Pointwise p, int offset, int j) {
    return POINT_DUALS(of_component(p, offset), gradient[j]);
}

IN_KERNEL Duals rate_of(Pointwise p, int offset) {
    return POINT_DUALS(of_component(p, offset), rate);
}

IN_KERNEL Duals rate_gradient_of(Pointwise p, int offset, int j) {
    return POINT_DUALS(of_component(p, offset), rate_gradient[j]);
}

IN_KERNEL Duals laplacian_of(Pointwise p, int offset) {
    return POINT_DUALS(of_component(p, offset), laplacian);
}

/* 1/r, in an axisymmetric case. */
IN_KERNEL Duals inverse_radius(Pointwise p) {
    const Lanes inverse = *p.point->inverse_radius;
    return duals_chain(value_of(p, OFFSET_X + axis_radial(p.point->axis)), inverse,
                       -inverse * inverse);
}

IN_KERNEL void add_value_flux(Pointwise p, int offset, Duals flux) {
    p.flux[offset].value += p.differentiates ? flux.change : flux.value;
}

IN_KERNEL void add_gradient_flux(Pointwise p, int offset, int j, Duals flux) {
    p.flux[offset].gradient[j] += p.differentiates ? flux.change : flux.value;
}

/* Call term(context, Pointwise) for a point. It is compiled twice: for values, and for derivatives.
 */
#define POINTWISE_APPLY(term, context, point)                                                      \
    do {                                                                                           \
        if ((point)->direction_count == 0)                                                         \
            term(context, (Pointwise){point, (point)->at, (point)->at, (point)->flux, false});     \
        for (int direction = 0; direction < (point)->direction_count; direction++) {               \
            const int skip = direction * (point)->component_count;                                 \
            term(context, (Pointwise){point, (point)->at, (point)->change + skip,                  \
                                      (point)->flux + skip, true});                                \
        }                                                                                          \
    } while (0)
