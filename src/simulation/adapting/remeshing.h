/* When to make a new mesh, and with what sizes. */
#pragma once

#include "simulation/adapting/accuracy.h"

/* Whether the newest state's mesh has been deformed enough to be regenerated. */
bool mesh_needs_renewal(Simulation *self);

/* Whether the case adapts, and the errors of the newest state ask for another mesh. */
Status mesh_needs_adapting(Simulation *self, bool *needed);

/* Move the solution to a new mesh, adapted if the case asks. On failure the old one stays. */
Status remesh(Simulation *self);

/* Likewise, adapted to given errors. With `as_drawn` nothing has happened yet, so the outlines and
 * the initial state come afresh from the case. */
Status remesh_for(Simulation *self, const Accuracy *accuracy, bool as_drawn);

/* Remesh if that is due between two steps. A mesh that cannot be made is no failure yet. */
Status remesh_if_due(Simulation *self);
