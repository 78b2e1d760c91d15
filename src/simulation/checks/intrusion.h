/* The outline of a solid that was drawn outside the fluid is no boundary of the mesh. If walls
 * move, a part of it may come into the fluid, where nothing would feel it. */
#pragma once

#include "simulation/drawing.h"

/* Bad input if one has done so in the trial state, at the time that the system is set to. */
Status check_intrusion(System *system, const Drawing *drawing, Error *error);
