/* Newton's homotopy: the flow through the surfaces falls to 0 in the same proportion everywhere. It
 * ignores stability, so it also finds states that the flow would leave. */
#pragma once

#include "simulation/stages/steady_attempt.h"

Status solve_by_newton_homotopy(SteadySearch *search);
