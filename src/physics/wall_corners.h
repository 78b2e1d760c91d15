/* The corners of the solids in a drawing, as a contact line meets them on its way along a wall. A
 * corner is wherever a wall changes its curve or its name, whether or not fluid wets it yet. */
#pragma once

#include "physics/problem.h"

typedef struct {
    /* The drawn pieces that reach it and leave it, turned to have the solid on their right. */
    Piece wall[2];
    double s; /* of the corner, on the curve of the piece that it was sought from */
} WallCorner;

/* Whether a drawn or hidden piece parts a solid, or the outside, from a fluid or a gas. It is then
 * turned to have the solid on its right. */
bool wall_of_drawing(const Problem *problem, const Layout *drawing, int index, Piece *wall);

/* The first corner toward the start (0) or the end (1) of a wet wall of a mesh. False if the wall
 * goes on for ever, or if what follows is nothing that a line could hold on or move onto. It is
 * where the drawing has it, which is at t = 0. */
bool wall_corner_find(const Problem *problem, const Layout *drawing, const Piece *wall, int end,
                      WallCorner *corner);

static inline Vec2 wall_corner_point(const WallCorner *corner) {
    return curve_point(&corner->wall[0].curve, corner->wall[0].s[1]);
}

/* The unit vector from the corner along one of its walls. */
Vec2 wall_corner_ray(const WallCorner *corner, int wall);

/* By how much the angle that is open to fluid exceeds pi: positive if the solid is convex. */
double wall_corner_convexity(const WallCorner *corner);

/* The contact angle that a surface has for a wall, or NULL. */
const Expr *surface_angle_on(const Condition *surface, const Piece *wall);

/* Mark the corners on which the first layout of a run has a line with a contact angle. */
void wall_corners_pin_lines(const Problem *problem, const Layout *drawing, Layout *layout);
