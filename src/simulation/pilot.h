/* Choosing the mesh that a transient stage starts on. */
#pragma once

#include "simulation/simulation.h"

/* If the mesh is menisk's to choose, adapt it to the flow that is about to begin. */
Status pilot_choose_mesh(Simulation *self);
