/* The error of the slope of a scalar on surfaces. */
#pragma once

#include "physics/model.h"

/* Add its relative square to the cells beside each edge. `least` is a slope that the scalar counts
 * as having everywhere. */
void surface_estimate_add(const Model *model, const Scalar *scalar, const double *state,
                          double least, double *error);
