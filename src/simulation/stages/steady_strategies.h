/* The strategies for a steady state, from the cheapest to the most general. */
#pragma once

#include "simulation/stages/steady_attempt.h"

/* Try each that applies, until one works. If none does, the state and the message are those of
 * pseudo-time, since they show what the flow would do. */
Status steady_try_strategies(SteadySearch *search);
