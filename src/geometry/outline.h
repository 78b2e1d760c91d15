/* The outline of one shape as a closed chain of smooth arcs. */
#pragma once

#include "geometry/shapes.h"
#include "geometry/track.h"

/* An arc covers its whole curve, from s[0] to s[1], which may fall. */
typedef struct {
    Curve curve;
    double s[2];
    Vec2 end[2];      /* free of the curve's rounding; an arc ends exactly where the next starts */
    const char *name; /* of its boundary, or NULL */
    bool named;       /* by the case, and not by default */
    const Source *source;
    Track track; /* not yet attached */
} OutlineArc;

typedef struct {
    int count;
    OutlineArc *arcs;
} Outline;

/* Anticlockwise, unless it crosses itself, which is not checked here. */
Status shape_outline(Arena *arena, const Shape *shape, Outline *outline, Error *error);

/* Two strokes meet at both ends, so rounding decides which way they are traced, and with it the
 * order of the arcs. Keep the way that it has now for all other values of the parameters. */
Status shape_settle_sense(Shape *shape, Error *error);
