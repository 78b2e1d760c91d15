/* The flow that the conditions give through a body's boundaries, by quadrature of their expressions
 * along the exact curves. Unlike that of the nodes, it does not depend on the mesh. */
#pragma once

#include "physics/model.h"

typedef struct {
    double out;   /* net */
    double gross; /* the integral of |u.n| */
    double noise; /* a flow below this may be the error of the quadrature or of the curves */
    /* Of the boundaries on which the end of a surface slides. */
    bool is_adjustable;  /* some flow crosses them */
    double slope, swing; /* the change of `out` as all those ends advance, and its terms' sizes */
} GivenFlow;

void given_flow_add(const Model *model, const Vec2 *x, double t, int body, GivenFlow *flow);
