/* What a model must know once a seam has moved, so that its mesh no longer covers the window that
 * the case drew. Until then all of this is empty, and changes nothing. */
#pragma once

#include "mesh/periodic/reunite.h"
#include "physics/bodies.h"
#include "physics/wall_corners.h"

typedef struct {
    Seams seams;        /* of the mesh */
    PieceShift *shifts; /* for each piece: see seams_reunite */
    int (*owner)[2];    /* of each side of each piece: its body, or a solid's region after those; or
                           NONE */
} Wrapping;

/* A lack of memory is reported through the arena. */
Wrapping wrapping_find(Arena *arena, const Problem *problem, const Mesh *mesh,
                       const Bodies *bodies);

/* What moves a piece to its place round the whole of the body on one side. */
static inline Vec2 wrapping_shift(const Wrapping *self, int piece, int side) {
    return self->shifts ? self->shifts[piece].side[side] : (Vec2){0, 0};
}

/* Turn the centroids of the bodies that seams cut into those of the whole bodies. */
void wrapping_reunite(const Wrapping *self, const Bodies *bodies, const Mesh *mesh, const Vec2 *x,
                      Axis axisymmetric, Moments *moments);

/* As wall_corner_find, for a wall that may run on through a seam of the drawing. */
bool wrapping_find_corner(const Wrapping *self, const Problem *problem, const Layout *drawing,
                          const Piece *wall, int end, WallCorner *corner);

/* Move a corner of the drawing, with its walls, to its image nearest a point. A lack of memory is
 * reported through the arena. */
void wrapping_carry_corner(Arena *arena, const Wrapping *self, const Layout *drawing, Vec2 near,
                           WallCorner *corner);

/* A piece that has come through a seam may lie on a wall and yet have a curve of its own. If it
 * does, give it the wall's. */
bool wrapping_lay_on(const Wrapping *self, const Piece *wall, Piece *piece);
