/* The state that a run starts from. */
#pragma once

#include "simulation/simulation.h"

/* Give it the initial velocity, and find now what the first solve would find wrong with the
 * input. */
Status first_state_make(Simulation *self);

/* Give the newest state the case's initial velocity. */
Status first_state_set_velocity(Simulation *self);

/* Whether nothing has been computed, and the surfaces are where the shapes draw them. */
bool first_state_is_intact(const Simulation *self);
