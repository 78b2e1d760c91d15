/* The modes of the newest state, which must be steady, on the present mesh. Their vectors are of
 * the system's unknowns, lie in the arena, and have 1 as their largest velocity. */
#pragma once

#include "linalg/eigen.h"
#include "simulation/newest.h"

typedef struct {
    int wanted;
    Eigenpair *pairs; /* by falling growth */
    EigenOutcome outcome;
    double max_frequency; /* to which DOUBT_FAST_MODES refers */
} Modes;

/* Search the whole plane for the leading modes. It warns of nothing, so it may be repeated. */
Status modes_find(System *system, const Instant *steady, int wanted, Arena *arena, Modes *modes,
                  Error *error);

/* A mode's real or imaginary part as a state, at the positions of the newest one. What it does to
 * those goes in `displacement`, which may be NULL. */
void mode_to_state(const System *system, double amplitude, const double *part, double *state,
                   Vec2 *displacement);

/* False for a mode of a scalar alone, whose velocity may be noise. */
bool mode_is_flow(const System *system, const Eigenpair *pair);
