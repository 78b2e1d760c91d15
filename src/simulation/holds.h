/* Whether what holds a body in place does only that, or hides that it would move. */
#pragma once

#include "simulation/simulation.h"

/* The highest at any node whose velocity is given. */
double given_speed(const Model *model, const double *state);

/* Each gives STATUS_FAILED, and the reason, if the hold takes more than the error of the mesh. */
Status check_drifts(Simulation *self, const double *state);
Status check_braces(Simulation *self, const double *state);

/* STATUS_FAILED if all that holds a drop together is the thinnest wedge that stands in for an angle
 * of 0. */
Status check_spreading(Simulation *self);

/* A steady solve brings fluid that no wall holds to rest, whatever momentum it had. */
void warn_of_braking(Simulation *self);
