/* From the rules and the shape of a domain to the sizes of its cells. */
#pragma once

#include "mesh/generating/border.h"
#include "mesh/generating/size_field.h"

#define TOUCH_GAP 1e-3 /* of a surface's scale: the thinnest gap that sizes follow */

/* Of a size that no edge may pass, the share that edges aim at, which leaves room to fit. */
#define SIZE_MARGIN 0.87

/* The mesh that a new one replaces. */
typedef struct {
    const Mesh *mesh;
    const Vec2 *x;
    const double *wanted; /* NULL, or the longest edge that the error allows in each cell */
    const bool *traced;   /* for each new piece, whether its curve is a chain of the old edges */
} Precedent;

/* `precedent` is NULL for a first mesh. Sizes that give more than MAX_MESH_CELLS are refused. */
Status sizing_build(Arena *arena, const Layout *layout, const MeshRules *rules,
                    const Precedent *precedent, SizeField *field, Error *error);

Status sizing_refuse(const MeshRules *rules, Error *error);

/* The longest edge that the sizes written in the rules allow at a point of a boundary, or with
 * NONE of the interior. Infinite if there are none. */
double sizing_limit(const MeshRules *rules, int boundary, Vec2 point);

/* The angle through which an edge of a free surface should turn at most. */
double sizing_surface_turn(const MeshRules *rules);

/* The size that gaps ask for at a fraction z along a stretch; infinite if it is above `ceiling`. */
double sizing_for_gaps(const Border *border, const MeshRules *rules, const Stretch *stretch,
                       double z, double ceiling);

/* Curvature asks for no less than this on a piece, so that a cusp is not refined without end. */
double sizing_floor(const Border *border, const MeshRules *rules, int piece);
