/* Time steps of second order: BDF2 with a variable step, begun by one step of SDIRK2. */
#pragma once

#include "solve/system.h"

/* Estimates of the error of one step. */
typedef struct {
    double
        surface; /* the largest over the surface's local size, or of a later field over its scale */
    double velocity; /* a mean over the area, not relative */
    double speed;    /* the root mean square of the velocity itself */
    int order;       /* the errors go as the step to this power */
} StepError;

/* Forget the past, and make the newest state fit the equations: a velocity that is free of
 * divergence, and the pressure that goes with it. `span` is a time in which the flow changes
 * little. */
Status stepper_start(System *system, double span, Error *error);

/* Solve for the state at time t, in the system's `trial`. The history stays as it is. */
Status stepper_try(System *system, double t, StepError *estimate, Error *error);
void stepper_accept(System *system, double t);

/* Make a full history that came from another mesh fit this one. */
Status stepper_settle(System *system, Error *error);
