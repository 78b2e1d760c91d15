/* Newton's method with a line search, and with an old Jacobian where that is cheaper. */
#pragma once

#include "solve/system.h"

/* The tolerances and limits that suit each use. */
typedef enum {
    NEWTON_TIME_STEP,  /* stop well below the step's own error, and give up early */
    NEWTON_FIRST_STEP, /* the first solve after a start */
    NEWTON_LOOSE,      /* for a state that is only the guess for another solve */
    NEWTON_INITIAL, /* the start of a transient stage: to near rounding, with a long line search */
    NEWTON_STEADY,  /* to near rounding, from any guess */
} NewtonPreset;

/* Solve from the guess in `state`, whose mesh must be relaxed. The solution has its volumes and the
 * level of its pressure, and no folded cell. STATUS_RETRY leaves the state undefined. */
Status newton_solve(System *system, const Instant *instant, NewtonPreset preset, double *state,
                    Error *error);

/* What newton_solve does to a state that has converged. */
Status newton_finish(System *system, const Instant *instant, double *state, Error *error);
