/* The fields at the nodes, as users see them. */
#pragma once

#include "simulation/simulation.h"

/* Of the newest state. The frame's arrays are the simulation's or come from the arena. */
Status frame_of_state(Simulation *self, Arena *arena, Frame *frame);

/* Of a change of the unknowns, drawn on the newest state's mesh. */
Status frame_of_mode(Simulation *self, Arena *arena, const double *mode, Frame *frame);
