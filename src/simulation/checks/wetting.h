/* What the laws of wetting make of a state that a user should be told. */
#pragma once

#include "simulation/newest.h"
#include "simulation/warnings.h"

/* Fails if all the lines of a body that could rest anywhere have let go, so that it slides. */
Status check_hysteresis(const System *system, Error *error);

/* Of a law that gives a line an angle outside 0 to 180 degrees. */
void warn_of_angle_range(const System *system, Warnings *warnings);

/* Of a line at a limit of its hysteresis, which small disturbances move only one way. */
Status warn_of_one_sided_modes(System *system, const Instant *steady, Warnings *warnings,
                               Error *error);
