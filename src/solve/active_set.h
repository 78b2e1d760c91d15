/* Which contact lines hysteresis holds, by the primal-dual active set method (Hintermueller, Ito
 * and Kunisch 2002): solve with a guess, let go the lines that need too much force, hold those that
 * go the wrong way, and repeat. */
#pragma once

#include "physics/hysteresis.h"
#include "solve/newton.h"

/* As newton_solve, which is all that it is without hysteresis. The lines must have their anchors.
 * The guess is the outcome of the last solve that succeeded. */
Status active_set_solve(System *system, const Instant *instant, NewtonPreset preset, double *state,
                        Error *error);

/* As newton_solve, with all lines that have hysteresis held where the state has them. */
Status active_set_solve_held(System *system, const Instant *instant, NewtonPreset preset,
                             double *state, Error *error);

/* Fill in a verdict for each end of a surface, on a state that has been solved for. */
Status active_set_judge(System *system, const Instant *instant, double *state, double tolerance,
                        LineVerdict *verdicts, Error *error);

/* Change a line's motion, and with it the equations. */
void active_set_switch(System *system, int end, LineMotion motion);
