/* The rows of the trace. */
#pragma once

#include "simulation/simulation.h"

/* Fill in the row from the newest state, and show it to the expressions that use columns. */
Status row_measure(Simulation *self);

/* The unknowns that the trace reports. */
int row_unknowns(const System *system);
