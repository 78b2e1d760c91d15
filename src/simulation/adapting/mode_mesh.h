/* A mesh that resolves a steady state may not resolve its modes, least of all at rest. */
#pragma once

#include "simulation/adapting/remeshing.h"
#include "simulation/stages/modes.h"
#include "simulation/warnings.h"

/* Adapt the mesh to the modes too, if it is menisk's to choose and `earlier` meshes have not been
 * enough. The state and its modes must then be found again. If the mesh stays, warn if it is too
 * coarse. */
Status mode_mesh_refine(const Remesher *remesher, const Modes *modes, int earlier,
                        Warnings *warnings, bool *refined);
