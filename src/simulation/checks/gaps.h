/* Whether a surface has met something, which is where the model ends. */
#pragma once

#include "simulation/drawing.h"

/* What a surface is measured against, besides its own mesh. */
typedef struct {
    const MeshRules *rules; /* for the gap at which it touches */
    const Drawing *drawing; /* for the walls that go on beyond their wetted parts */
    bool in_time;           /* a message gives the time */
} Surroundings;

/* STATUS_RETRY if a surface of the system's trial state has crossed something. *clear, unless it is
 * NULL, says that it touches nothing, which spares a second search once it is accepted. */
Status check_crossing(System *system, const Surroundings *around, bool *clear, Error *error);

/* STATUS_FAILED if a body of the newest state has all but vanished. */
Status check_vanishing(System *system, const Drawing *drawing, Error *error);

/* That, or if a surface of the newest state is within `reach` times the gap at which it touches. */
Status check_contact(System *system, const Surroundings *around, double reach, Error *error);
