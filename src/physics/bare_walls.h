/* The parts of walls that are in no mesh, because only the outside borders them: hidden sides of
 * solids, walls that go on beyond the end of a surface, and those that fluid has left. */
#pragma once

#include "physics/model.h"

/* Each has its solid on the right, no regions or corners, and a finite range. */
typedef struct {
    int count, capacity;
    Piece *pieces;
} BareWalls;

/* There are none unless a surface faces the outside. `endless` is from walls_find_endless. A part
 * of the axis that the case does not draw has no boundary, and an origin beyond the drawing. A lack
 * of memory is reported through the arena. */
BareWalls bare_walls_find(Arena *arena, const Model *model, const Layout *drawing,
                          const bool *endless, const Vec2 *x);

bool piece_is_on_axis(const Model *model, const Piece *piece);
