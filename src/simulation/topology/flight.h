/* Drops in flight. No cell lies between a drop and what it flies toward, so no cell would fold if a
 * long step took it right through that, and the error of a straight flight allows any step. */
#pragma once

#include "simulation/drawing.h"

/* Shorten *step to one in which no drop goes much more than half the way to what is ahead. */
Status flight_limit_step(const System *system, const Drawing *drawing, double *step, Error *error);
