/* How much the error of a scalar counts, beside that of the flow. */
#pragma once

#include "physics/scales.h"

/* A gradient that the scalar counts as having everywhere, which its error is compared with too. */
double scalar_least_gradient(const Model *model, const Scalar *scalar, const double *state);

/* The factor on its relative squared error, which is `square`. */
double scalar_emphasis(const Scalar *scalar, double square);

/* A further factor, which rises from 0 to 1 early in a run. `span` is the length of the first
 * stage, or 0 if that is not transient. */
double scalar_maturity(const Model *model, const Scalar *scalar, const double *state,
                       const Scales *scales, double span);
