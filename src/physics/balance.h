/* The balance of volume: what the boundaries let in must have somewhere to go. */
#pragma once

#include "physics/model.h"

/* With the boundary velocities imposed, set the volume that each closed body is to have. */
Status balance_volumes(Model *model, const Instant *instant, double *state, Error *error);

/* After a steady solve, give each body whose volume was free the one that it found. STATUS_RETRY if
 * the ends of a body that kept its volume have slid to where the flows no longer balance. */
Status balance_conclude(const Model *model, const Instant *instant, double *state, Error *error);

/* Set the volumes of the bubbles whose conditions give one. */
Status balance_given_volumes(const Model *model, double t, double *state, Error *error);
