/* Choosing the mesh that a transient stage starts on. */
#pragma once

#include "simulation/adapting/remeshing.h"
#include "simulation/stages/forcing.h"

/* If the mesh is menisk's to choose, adapt it to the flow that is about to begin. The
 * next time step then starts afresh. */
Status pilot_choose_mesh(const Remesher *remesher, const Forcing *forcing);

/* Whether the trial step to time t, with this mean speed, starts a flow that no pilot has seen, as
 * when a valve opens. `highest_speed` is that of the stage so far. */
bool pilot_is_due(const Adaptation *adaptation, double t, double speed, double highest_speed);
