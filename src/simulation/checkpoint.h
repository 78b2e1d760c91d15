/* Saving a run, and going on from a checkpoint that fits the case. */
#pragma once

#include "simulation/simulation.h"

/* Store the run as of its latest row, unless that is stored or there is no output. */
Status checkpoint_save(Simulation *self);

/* Go on from a directory's checkpoint. Without one, the simulation is left with no output. */
Status checkpoint_resume(Simulation *self, const char *directory);
