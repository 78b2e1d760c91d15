/* The force of the fluid on a boundary. */
#pragma once

#include "simulation/simulation.h"

/* One component, 0 or 1, as of the latest solve. */
Status force_measure(Simulation *self, int boundary, int component, double *force);
