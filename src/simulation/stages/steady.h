/* Steady states from any start. */
#pragma once

#include "simulation/simulation.h"

/* Make the newest state a steady one, on a sound and, if asked, adapted mesh. */
Status steady_solve(Simulation *self);

/* The equations that it solved. */
Instant steady_instant(const Simulation *self);

/* The `done` of a stage with one row. */
double done_after_one_row(const Simulation *self);
