/* Walls that move in time. Their pieces keep the parameters and the edges that the mesh was made
 * with; only their curves, the corners between them, and any spines are replaced. */
#pragma once

#include "mesh/domain.h"
#include "physics/surface.h"
#include "physics/wall_corners.h"

/* How the case draws its walls, at the parameters' present values. */
typedef struct {
    const Domain *domain;
    const Layout *layout; /* at t = 0, with the tracks */
    double resolution;
} WallDrawing;

typedef struct {
    Arena curves;        /* of the present time */
    Curve *drawn_curves; /* among those: one for each piece of the drawing */
    const WallDrawing *drawing;
    Mesh *mesh;
    Mesh as_made;          /* which is what a checkpoint stores */
    double t;              /* NaN if the walls have to be placed */
    double *spine_heights; /* NULL, or of each layer on each spine */
    Vec2 *velocity;        /* St dx/dt of the wall, at the three nodes of each edge */
} MovingWalls;

/* Mark the pieces of a new mesh that move. Returns NULL if none does, or without memory, which is
 * reported through the arena. */
MovingWalls *moving_walls_make(Arena *arena, const Problem *problem, const WallDrawing *drawing,
                               Mesh *mesh);
void moving_walls_release(MovingWalls *self); /* may be NULL */

/* Put the curves, the corners and the spines where they are at time t. */
Status moving_walls_place(MovingWalls *self, const Problem *problem, const Surfaces *surfaces,
                          double t, Error *error);

/* Put the nodes of the corners there, but for the ends of surfaces that slide. */
void moving_walls_place_corners(const MovingWalls *self, const Surfaces *surfaces, Vec2 *x);

/* Take a corner of the drawing, which was sought toward that end of a wall, to where the walls have
 * been placed. */
void moving_walls_carry_corner(const MovingWalls *self, int end, WallCorner *corner);

/* Find the walls' velocities with the nodes at x. A `strouhal` of 0 leaves them at rest. */
void moving_walls_find_velocities(MovingWalls *self, const Vec2 *x, double strouhal);

/* Bad input if a wall jumps between two times. */
Status moving_walls_check_continuity(const MovingWalls *self, double from, double to, double length,
                                     Error *error);

/* Whether the walls are not where the nodes at x have them. */
bool moving_walls_have_left(const MovingWalls *self, const Vec2 *x, double length);
