/* Choosing the mesh that a transient stage starts on. */
#pragma once

#include "simulation/simulation.h"

/* If the mesh is menisk's to choose, adapt it to the flow that is about to begin. The
 * next time step then starts afresh. */
Status pilot_choose_mesh(Simulation *self);

/* Whether the trial step to time t, with this mean speed, starts a flow that no pilot has seen, as
 * when a valve opens. */
bool pilot_is_due(const Simulation *self, double t, double speed);
