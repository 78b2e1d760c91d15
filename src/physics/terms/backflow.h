/* Guarding open boundaries against the energy that fluid brings back in through them. */
#pragma once

#include "physics/model.h"

/* An open boundary, with no guard as it is an inlet, whose inflow has broken into jets; or NONE. */
int backflow_find_jet(const Model *model, const double *state);
