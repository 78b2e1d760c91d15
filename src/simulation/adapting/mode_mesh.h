/* A mesh that resolves a steady state may not resolve its modes, least of all at rest. */
#pragma once

#include "simulation/stages/modes.h"

/* Adapt the mesh to the modes too, if it is menisk's to choose, and warn if it stays too coarse.
 * The state and the modes are then those of the new mesh. */
Status mode_mesh_fit(Simulation *self, Arena *arena, Modes *modes);
