/* Putting together the parts of a body that seams cut. */
#pragma once

#include "mesh/periodic/seams.h"

/* For the LEFT and RIGHT of a piece. */
typedef struct {
    Vec2 side[2];
    bool goes_round[2][2]; /* for each side and period: what is there has no ends along it */
} PieceShift;

/* `owner` tells what lies on each side of each piece, or NONE. Moved by the shifts, which are whole
 * periods, the pieces of each owner bound it in one piece. What reaches all the way round a period
 * is not moved along that. NULL without memory. */
PieceShift *seams_reunite(Arena *arena, const Seams *seams, const Layout *layout, int (*owner)[2],
                          int owner_count);
