/* Whether a surface has met something, which is where the model ends. */
#pragma once

#include "simulation/simulation.h"

/* STATUS_RETRY if a surface has crossed something. */
Status check_crossing(Simulation *self, const double *state);

/* STATUS_FAILED if a surface of the newest state is within `reach` times the gap at which it
 * touches. */
Status check_contact(Simulation *self, double reach);
