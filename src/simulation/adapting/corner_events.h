/* Contact lines that reach the corners of walls, and leave them. Each such event changes the
 * outline, so it is taken between two steps, and a step that goes too far past one is cut short. */
#pragma once

#include "physics/gibbs.h"
#include "simulation/adapting/remeshing.h"

/* The largest gibbs_event of any line in a state, or minus infinity. */
double corner_event_of(const System *system, const Layout *drawing, const double *state, double t,
                       double tolerance);

/* The share of a step that brings an event's function from `before` to the middle of its window, if
 * the whole step has brought it to `after`, which is beyond that. */
double corner_event_share(double before, double after);

/* What has happened to one of the lines. */
typedef struct {
    int end;           /* on the new mesh; NONE if nothing has */
    LineMotion motion; /* the way that it was going, or now goes */
    bool jumps; /* a line's angle is far from that of its new wall, so it cannot rest nearby */
} CornerEvent;

/* Take the events that are due in the newest state, on a new mesh and with no history. Lines leave
 * their corners only if `releases` is set. */
Status corner_events_take(const Remesher *remesher, const Layout *drawing, bool releases,
                          CornerEvent *event);
