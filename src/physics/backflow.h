/* Guarding open boundaries against the energy that fluid brings back in through them. */
#pragma once

#include "physics/terms.h"

/* Find the model's `backflow_guard` for a state. */
void backflow_update_guards(const Model *model, const double *state);

/* Add the guard's force at a point of an edge, if it has one. */
void backflow_add(const Model *model, const Instant *instant, int edge, const BoundaryPoint *at,
                  BoundaryFlux *flux);

/* An open boundary, with no guard as it is an inlet, whose inflow has broken into jets; or NONE. */
int backflow_find_jet(const Model *model, const double *state);
