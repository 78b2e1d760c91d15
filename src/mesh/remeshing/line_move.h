/* Moving a contact line onto a corner of a wall, off it, or round it, in a traced outline. */
#pragma once

#include "mesh/remeshing/retrace.h"

typedef struct {
    int node,
        side; /* of the old mesh; the side is 0 at the start of the surface and 1 at its end */
    /* The drawn pieces that reach the corner and leave it, with the solid on their right. */
    Piece wall[2];
    int from, onto;  /* one of those, or NONE for the corner itself */
    double distance; /* from the corner, at which the line is put on its wall */
    Axis axisymmetric;
} LineMove;

/* The surface follows its end smoothly, and keeps its volume to first order. STATUS_RETRY if
 * another boundary ends between the line and the corner. */
Status line_move_apply(Arena *arena, const Mesh *old, const LineMove *move, Retraced *outline,
                       Error *error);
