/* The Jacobian against central differences of the residual. */
#pragma once

#include "solve/system.h"

/* At a random state and origin. The unknowns of each field move alone, in a random direction, and
 * each equation is judged by the size of its own terms. `label` goes into a failure's message. */
void check_jacobian(System *system, Instant instant, const char *label);
