/* The fields at the nodes, as users see them. */
#pragma once

#include "output/results.h"
#include "simulation/newest.h"

/* Each fills in a frame's mesh, time and fields, but for the errors. The arrays are the system's or
 * come from the arena. */
Status frame_of_state(const System *system, Arena *arena, Frame *frame, Error *error);

/* Of a change of the unknowns, drawn on the newest state's mesh. */
Status frame_of_mode(const System *system, const double *mode, Arena *arena, Frame *frame,
                     Error *error);
