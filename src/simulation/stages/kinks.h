/* The kinks of a branch of steady states, where a contact line starts or stops moving, or meets a
 * corner. The branch is followed up to each, and set out on anew with the changed equations. */
#pragma once

#include "simulation/adapting/corner_events.h"

typedef struct {
    double event; /* as corner_event_of has it, but of lines that hysteresis holds too */
    int reversed; /* an end that has gone against its motion, or NONE */
} KinkSigns;

/* Of a state that has been solved for. */
Status kink_measure(System *system, const Layout *drawing, const Instant *instant, double *state,
                    KinkSigns *signs, Error *error);

/* Whether a wall now runs past a line with hysteresis the other way than the line has it, or has
 * begun to. The angle then jumps, however slow the wall is. */
bool kink_wall_has_turned(const Model *model, const Instant *instant);

/* Make the changes that are due in the newest state. */
Status kink_take(const Remesher *remesher, const Layout *drawing, const Instant *instant,
                 CornerEvent *event);

/* Whether a change of the unknowns would undo what has just happened to a line. */
bool kink_is_undone_by(System *system, const Layout *drawing, const CornerEvent *event,
                       const double *direction);
