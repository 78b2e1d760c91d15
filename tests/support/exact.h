/* Cases that a body force and given velocities fit to a known steady flow. */
#pragma once

#include "support/flows.h"

typedef struct {
    double u, v, p;
} FlowValue;

typedef struct {
    FlowValue (*at)(double x, double y);
    bool axisymmetric;
    double density; /* the viscosity is 1 */
} ExactFlow;

/* Smooth, free of divergence, and in no element's space. */
extern const ExactFlow planar_eddies, ring_eddies;

/* Bounded by curved walls and by x = 0: in triangles, and in quadrilaterals on curved spines. */
extern const char curved_triangles[], curved_quadrilaterals[];

/* Solve with the exact velocity on the boundaries `left`, `right`, `bottom` and `top`. Stokes flow
 * gets no body force. */
Simulation *exact_solved(const ExactFlow *exact, const char *geometry, const char *settings);

/* L2 norms of the error. That of the rate of strain is relative, and of the plane's components. */
typedef struct {
    double velocity, pressure, strain;
} FlowErrors;

FlowErrors exact_errors(const ExactFlow *exact, const Simulation *flow);
