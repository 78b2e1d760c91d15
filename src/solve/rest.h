/* A flow that nothing drives any more is left as rounding, which has no scale. The error estimate
 * would refine the mesh for it, and Newton's method could not tell that it has converged. */
#pragma once

#include "solve/system.h"

/* The largest component of the velocity; 0 if there is a free surface, whose tension or weight
 * gives a scale. */
double rest_measure(const System *system, const double *state);

/* If a solve has all but stopped a flow that measured `before`, and no velocity and no pressure is
 * an exact solution, take that one. */
Status rest_snap(System *system, const Instant *instant, double before, double *state,
                 Error *error);
