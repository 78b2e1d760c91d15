/* Contact lines at the corners of walls. A line stays on a corner while
 *
 *     receding angle of the wet wall <= angle <= advancing angle of the other wall + convexity,
 *
 * where the angle is measured from the wet wall (Gibbs's inequality). At a concave corner that
 * range is mostly empty, so the line goes straight on. */
#pragma once

#include "physics/model.h"
#include "physics/wall_corners.h"

/* A line and its nearest corner, whose walls are numbered 0 and 1. */
typedef struct {
    WallCorner corner;
    int on;       /* the wall that the line is on, or NONE if it is on the corner */
    double gap;   /* from the line to the corner; negative if it has gone too far */
    double reach; /* a line is put on the corner from this far, and leaves it by twice as much */
    double excess[2]; /* by how much its angle is beyond that at which it moves onto each wall */
    bool is_shut;     /* the surface meets the wall beyond the corner before its line does */
} LineAtCorner;

/* As wall_corner_find on the wall of an end, but where the walls are now. */
bool gibbs_find_corner(const Model *model, const Layout *drawing, const End *end, int way,
                       WallCorner *corner);

/* False if the line has no corner to come to, or is pinned for another reason. */
bool gibbs_find(const Model *model, const Layout *drawing, const End *end, const double *state,
                double t, LineAtCorner *line);

/* Whether the cells between the line and the corner are as small as they are only for its sake. */
bool gibbs_is_near(const LineAtCorner *line);

/* Whether the line has got so far from its latest event that it cannot be a rebound to undo it. */
bool gibbs_is_clear(const End *end, const LineAtCorner *line);

/* The angle of a surface at its end from the wet wall of a corner, from 0 to 2 pi. */
double gibbs_angle(const Model *model, const End *end, const WallCorner *corner,
                   const double *state);

/* A function that rises as a line's next change nears. The change is due from 0 on, and above 1 the
 * line has gone too far. For a line on a corner, that is by `tolerance` in its angle. */
double gibbs_event(const LineAtCorner *line, double tolerance);

/* The wall that a line whose change is due moves onto, or NONE if it is to stay on the corner. */
int gibbs_destination(const End *end, const LineAtCorner *line);

/* The way that a line moves when it goes from a corner onto one of its walls. */
static inline LineMotion gibbs_motion(const End *end, int wall) {
    return wall == end->side ? LINE_RECEDES : LINE_ADVANCES;
}
