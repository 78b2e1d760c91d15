/* The values of a state at single points of cells and edges. */
#pragma once

#include "fem/space.h"

typedef struct {
    Vec2 x, u;
    Vec2 du_dx, du_dy;
    double hoop; /* u_r/r if axisymmetric, else 0 */
    double p;    /* as the state holds it */
    double jacobian;
} CellSample;

void sample_bases(const Space *space, const double *state, int cell, const Basis *bases, int count,
                  CellSample *samples);

/* At each of the element's quadrature points. */
void sample_points(const Space *space, const double *state, int cell, CellSample *samples);
CellSample sample_local(const Space *space, const double *state, int cell, Vec2 local);

/* One component of any field in a cell, at the place of a basis. */
double sample_component(const Component *component, const double *state, int cell,
                        const Basis *basis);

/* The gradient of a nodal one. */
Vec2 sample_gradient(const Space *space, const Component *component, const double *state, int cell,
                     const Basis *basis);

/* sqrt(2 D:D) */
double sample_shear_rate(const CellSample *sample);

typedef struct {
    Vec2 x, tangent; /* the tangent is dx/dz */
    double value[3];
} EdgeSample;

static inline EdgeSample sample_edge(const int node[3], const Vec2 *x, double z) {
    EdgeSample sample;
    double slope[3];
    edge_basis(z, sample.value, slope);
    sample.x = combine(3, sample.value, node, x);
    sample.tangent = combine(3, slope, node, x);
    return sample;
}

/* The integral over an edge of one node's shape function times the normal. Velocities that are
 * square to it carry no mass across the discrete boundary. An axis weights it by the radius. */
Vec2 edge_node_normal(const Edge *edge, const Vec2 *x, int k, Axis radial);
