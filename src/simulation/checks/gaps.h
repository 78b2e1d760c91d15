/* Whether a surface has met something, which is where the model ends. */
#pragma once

#include "simulation/simulation.h"

/* STATUS_RETRY if a surface has crossed something. */
Status check_crossing(Simulation *self, const double *state);

/* The same, and whether the state touches nothing, which spares a second search once it is
 * accepted. */
Status check_trial(Simulation *self, const double *state, bool *clear);

/* STATUS_FAILED if a body of the newest state has all but vanished. */
Status check_vanishing(Simulation *self);

/* That, or if a surface of the newest state is within `reach` times the gap at which it touches. */
Status check_contact(Simulation *self, double reach);
