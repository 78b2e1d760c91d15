/* When to make a new mesh, and with what sizes. */
#pragma once

#include "simulation/simulation.h"

static inline bool mesh_can_be_remade(const Simulation *self) {
    return self->system->mesh->shape == CELL_TRIANGLE;
}

/* Whether the newest state's mesh has been deformed enough to be regenerated. */
bool mesh_needs_renewal(Simulation *self);

/* Whether the case adapts, and the errors of the newest state ask for another mesh. */
Status mesh_needs_adapting(Simulation *self, bool *needed);

/* Move the solution to a new mesh, adapted if the case asks. On failure the old one stays. */
Status remesh(Simulation *self);

/* Remesh if that is due between two steps. A mesh that cannot be made is no failure yet. */
Status remesh_if_due(Simulation *self);
