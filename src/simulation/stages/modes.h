/* The modes of the newest state, which must be steady, on the present mesh. Their vectors are of
 * the system's unknowns, lie in the arena, and have 1 as their largest velocity. */
#pragma once

#include "linalg/eigen.h"
#include "simulation/simulation.h"

typedef struct {
    int wanted;
    Eigenpair *pairs; /* by falling growth */
    EigenOutcome outcome;
    double max_frequency; /* to which DOUBT_FAST_MODES refers */
} Modes;

/* Search the whole plane for the leading modes. It warns of nothing, so it may be repeated. */
Status modes_find(Simulation *self, int wanted, Arena *arena, Modes *modes);
