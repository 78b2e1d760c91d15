/* The state that a run starts from. */
#pragma once

#include "simulation/simulation.h"

/* Give it the initial velocity, and find now what the first solve would find wrong with the
 * input. */
Status first_state_make(Simulation *self);
