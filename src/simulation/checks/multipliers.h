/* Whether the Lagrange multipliers that keep a body in place do only that, or hide that it would
 * move. */
#pragma once

#include "simulation/newest.h"
#include "simulation/warnings.h"

/* The highest at any node whose velocity is given. */
double given_speed(const Model *model, const double *state);

/* Each gives STATUS_FAILED, and the reason, if a multiplier takes more than the error of the mesh.
 */
Status check_centroid_multipliers(const System *system, const double *state, Error *error);
Status check_rigid_body_multipliers(const System *system, const double *state, Error *error);

/* Whether a body of the newest state moves about as fast as the fluid. It is then not at rest,
 * whatever shape it settles to. */
bool body_is_carried(const System *system);

/* A steady solve brings fluid that no wall holds to rest, whatever momentum it had. */
void warn_of_lost_momentum(const System *system, Warnings *warnings);
