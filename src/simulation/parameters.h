/* Changing parameters, and moving the walls and volumes that depend on them. */
#pragma once

#include "simulation/simulation.h"

/* Take the first stage's values, before there is a mesh. */
Status parameters_begin(Simulation *self);

/* Take the current stage's values, and bring the newest state to their shapes and volumes. */
Status parameters_enter_stage(Simulation *self);

/* Move the mesh's walls to the shapes of the present values: see drawing_follow. */
Status parameters_redraw(Simulation *self, bool *moved);
