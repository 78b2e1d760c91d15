/* A mesh that resolves a steady state may not resolve its leading mode, least of all at rest. */
#pragma once

#include "simulation/modes.h"

/* Adapt the mesh to the mode too, if it is menisk's to choose, and warn if it stays too coarse.
 * After a change the state is steady again, and the modes must be found anew. */
Status mode_mesh_fit(Simulation *self, Arena *arena, Eigenpair mode, bool *changed);
