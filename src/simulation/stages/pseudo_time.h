/* Reaching a steady state as a flow would, but in few steps. */
#pragma once

#include "simulation/simulation.h"

/* STATUS_FAILED says where the flow went instead. *hopeless is set if that shows that there is no
 * steady state, not even an unstable one. */
Status solve_in_pseudo_time(Simulation *self, bool *hopeless);

/* Surfaces that a pressure drives often have a steady state that is stable at a fixed volume but
 * not at a fixed pressure, as a bubble does that speeds up as it shortens the liquid ahead. Here an
 * extra pressure makes the volume go against its own drift, which leads to such a state, and is 0
 * there. */
Status solve_against_the_flow(Simulation *self);

/* A body that moves about as fast as the fluid is not at rest, whatever shape it settles to. */
bool body_is_carried(const Simulation *self);
