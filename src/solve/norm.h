/* The sizes of changes to the unknowns, relative to the flow's own scales. */
#pragma once

#include "solve/system.h"

/* Set the system's weights, so that a norm is the root of the sum over the fields of their mean
 * squared relative changes. False if the state has no scale. */
bool norm_set_weights(System *system, const double *state, double t);

static inline double norm_of(const System *system, const double *change) {
    return sqrt(weighted_dot(system_size(system), system->weight, change, change));
}

/* The largest displacement of a surface's node in a change, over the length of its edge. */
double norm_displacement(const System *system, const double *state, const double *change);
