/* Rounding a corner of a traced surface. */
#pragma once

#include "mesh/remeshing/retrace.h"

typedef struct {
    Vec2 at;       /* of the corner */
    double radius; /* less is taken if the sides are too short for it */
    /* The unit normal of a straight wall in which the corner's second side is the image of its
     * first, or 0. */
    Vec2 mirror;
} Fillet;

/* Returns where the corner has gone: to the middle of the fillet. A lack of memory is reported
 * through the arena. */
Vec2 fillet_apply(Arena *arena, const Fillet *fillet, Retraced *outline);
