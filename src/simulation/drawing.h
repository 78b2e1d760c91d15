/* Keeping a mesh's walls on the shapes that the case draws at the parameters' current values. */
#pragma once

#include "simulation/simulation.h"

/* Note the shapes that the mesh's walls lie on. */
Status drawing_begin(Simulation *self);

/* Draw them again. If they have moved, so do the mesh's curves, and states must be relaxed. */
Status drawing_follow(Simulation *self, bool *moved);

/* The volume that the drawing gives to the regions of a body. */
double drawing_volume(const Simulation *self, int body);
