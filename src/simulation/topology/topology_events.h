/* Changes of topology, which are taken between two time steps, each on a new mesh. */
#pragma once

#include "simulation/adapting/remeshing.h"
#include "simulation/checks/gaps.h"
#include "simulation/events.h"

/* What the steps have found of the newest state. */
typedef enum {
    CLEAR, /* it touches nothing */
    UNKNOWN,
    STALLED, /* steps fail, so a contact that is near is due */
    BLOCKED  /* even the shortest step, which is the trial state, crosses something */
} Urgency;

/* Take all that are due in the newest state, or end the run if one cannot be taken. A change leaves
 * no history, and sets *changed. */
Status topology_events_take(const Remesher *remesher, const Surroundings *around, Urgency urgency,
                            EventLog *events, Warnings *warnings, bool *changed);
