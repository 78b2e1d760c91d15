/* The force of the fluid on a boundary. */
#pragma once

#include "simulation/newest.h"

/* One component, 0 or 1, as of the latest solve. */
Status force_measure(System *system, int boundary, int component, double *force, Error *error);
