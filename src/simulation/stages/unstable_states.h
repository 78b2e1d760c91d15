/* Steady states of free surfaces, also those that the flow would leave. */
#pragma once

#include "simulation/simulation.h"

/* Go through pseudo-time and, if that leads nowhere, from the same start by ways that ignore
 * stability. If those fail too, the state and the message are those of pseudo-time, since they show
 * what the flow would do. */
Status solve_stable_or_not(Simulation *self);
