/* Questions that a case asks of its layout before it accepts a name. */
#pragma once

#include "base/axis.h"
#include "geometry/layout.h"
#include "mesh/rules.h"

/* What lies across from the fluid. */
typedef enum {
    BORDERS_OUTSIDE = 1,
    BORDERS_HOLE = 2, /* or a still region */
    BORDERS_OTHER_FLUID = 4,
    BORDERS_SAME_FLUID = 8,
    BORDERS_NO_FLOW = 16 /* it bounds a still region, and nothing flows on either side */
} Borders;

/* The Borders of all a boundary's pieces; 0 if it is hidden or dry. */
unsigned boundary_borders(const Layout *layout, int boundary);

/* Whether wet pieces of the two share a corner. */
bool boundaries_meet(const Layout *layout, int a, int b);

/* The region with that name, or NONE. */
int layout_find_region(const Layout *layout, const char *name);

/* The greatest distance from the axis of points sampled along it. */
double piece_reach(const Piece *piece, Axis axis);

/* A distance from the axis that counts as 0. */
double layout_rounding(const Layout *layout, Axis axis);

/* The shorter side of the box round the fluid. */
double layout_width(const Layout *layout);

/* That, or the longer side of the box round the smallest free surface if it is less. Still regions
 * count only if nothing flows. */
double layout_surface_scale(const Layout *layout, const MeshRules *rules);

/* The most that moving walls lengthen a side of that box until a time, as a factor of at least 1;
 * 0 if no wall moves. */
double layout_stretch(const Layout *layout, double horizon);

/* Whether the outer boundaries that meet this one all run one way there, as the sides of a duct do.
 */
bool boundary_has_parallel_sides(const Layout *layout, int boundary);
