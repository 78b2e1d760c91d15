/* The curve of a wall that goes on smoothly through a periodic boundary. */
#pragma once

#include "mesh/periodic/seams.h"

typedef struct {
    Curve curve; /* has the drawn piece's parameter, and no spans if the wall does not go on */
    double lap;  /* what the parameter gains in a period, or 0 if the wall ends at a corner */
} Unrolled;

/* Continue a piece of the drawing for a period or more on each side, or as far as its
 * corners. Other origins than such pieces do not go on. A lack of memory is reported through the
 * arena. */
Unrolled wall_unroll(Arena *arena, const Layout *drawing, Vec2 period, int piece);

/* The piece of the drawing as which a wall goes on smoothly from an end on a seam, or NONE. `laps`
 * gets the number of periods, 1 or -1, that bring it there. */
int wall_beyond_seam(const Layout *drawing, Vec2 period, const Piece *wall, int end, int *laps);

/* A lack of memory is reported through the arena. */
Curve curve_shifted(Arena *arena, const Curve *curve, Vec2 shift);
