/* The corners at which a wall's velocity and the fluid's part. */
#pragma once

#include "physics/model.h"

/* Whether a piece is a wall that grips the fluid, but slides past it at its end 0 or 1, since
 * another boundary holds the fluid there: a lid at the side of its cavity, a web under a blade. */
bool corner_is_scraped(const Model *model, const double *state, double t, int piece, int end);

/* Whether another wall at that end moves differently from the piece, now or at another time. */
bool corner_has_moving_parts(const Model *model, int piece, int end);
