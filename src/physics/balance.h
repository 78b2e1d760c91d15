/* The balance of volume: what the boundaries let in must have somewhere to go. */
#pragma once

#include "physics/model.h"

/* With the boundary velocities imposed, set the volume that each closed body is to have. */
Status balance_volumes(const Model *model, const Instant *instant, double *state, Error *error);

/* Set the volumes of the bubbles whose conditions give one. */
Status balance_given_volumes(const Model *model, double t, double *state, Error *error);
