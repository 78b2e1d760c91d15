/* Recovery from time steps that have no solution: how far to shorten them, and when to give up. */
#pragma once

#include "simulation/stages/plan.h"

/* The step to try after one that had no solution. */
double recovery_shorten(double step);

/* Whether a step from time t is still worth a try, after so many were rejected. */
bool recovery_may_try(const Plan *plan, double t, double step, int rejections, bool may_jump);

/* Whether so many failures of the solver in one step show that a shorter one is not the remedy. */
bool recovery_has_stalled(int failures);
