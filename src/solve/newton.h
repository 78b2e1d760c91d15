/* Newton's method, damped where it must be, and with an old Jacobian where that is cheaper. */
#pragma once

#include "solve/system.h"

typedef enum {
    EFFORT_STEP,   /* a time step: stop well below the step's own error, and give up early */
    EFFORT_ROUGH,  /* a stage on the way to a steady state */
    EFFORT_START,  /* the start of a transient stage: to near rounding, with deep damping */
    EFFORT_STEADY, /* to near rounding, from any guess */
} Effort;

/* Solve from the guess in `state`, whose mesh must be relaxed. The solution has its volumes and the
 * level of its pressure, and no folded cell. STATUS_RETRY leaves the state undefined. */
Status newton_solve(System *system, const Instant *instant, Effort effort, double *state,
                    Error *error);

/* What newton_solve does to a state that has converged. */
Status newton_finish(System *system, const Instant *instant, double *state, Error *error);
