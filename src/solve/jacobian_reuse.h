/* When an old factorised Jacobian is cheaper than a new one, within a solve and from step to step.
 *
 * Costs are counted in iterations. They depend on neither the clock nor the linear solver, so that
 * runs repeat, on any number of processes. */
#pragma once

#include "solve/convergence.h"
#include "solve/system.h"

/* Whether a solve may begin with the factors of the one before. */
bool reuse_at_start(const Factors *factors, const Instant *instant);

/* Whether to go on with the factors after this iteration. */
bool reuse_after_iteration(const Iteration *iteration, double tolerance, int unknowns);

/* Count the iterations of a time step, and decide whether the factors serve the next. */
void reuse_count_step(Factors *factors, int iterations, int unknowns);
