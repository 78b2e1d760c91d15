/* Looking ahead at the inputs that vary in time, so that no step passes over a pulse. */
#pragma once

#include "physics/problem.h"

typedef struct {
    Arena arena;
    bool ready;            /* clear it when the stage or a parameter changes */
    double start, spacing; /* of the times that are sampled */
    int count, capacity;
    struct Signal *signals;
} Forcing;

/* Sample the inputs over a stage, unless that is done. */
Status forcing_prepare(Forcing *self, const Problem *problem, const Layout *layout, double start,
                       double until, Error *error);

/* The end of a step, no later than `to`, in which no input strays from a straight line. */
double forcing_limit(const Forcing *self, double from, double to);
