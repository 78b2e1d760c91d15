/* Whether the Lagrange multipliers that keep a body in place do only that, or hide that it would
 * move. */
#pragma once

#include "simulation/simulation.h"

/* The highest at any node whose velocity is given. */
double given_speed(const Model *model, const double *state);

/* Each gives STATUS_FAILED, and the reason, if a multiplier takes more than the error of the mesh.
 */
Status check_centroid_multipliers(Simulation *self, const double *state);
Status check_rigid_body_multipliers(Simulation *self, const double *state);

/* STATUS_FAILED if all that holds a drop together is the thinnest wedge that stands in for an angle
 * of 0. */
Status check_spreading(Simulation *self);

/* A steady solve brings fluid that no wall holds to rest, whatever momentum it had. */
void warn_of_lost_momentum(Simulation *self);
