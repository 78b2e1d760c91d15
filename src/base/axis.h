/* The axis of an axisymmetric case. The mesh and the state are in the case's own x and y whichever
 * it is, so only what weighs by the radius needs to ask. */
#pragma once

#include "base/vec2.h"

/* False in the plane, as a condition. */
typedef enum { AXIS_NONE, AXIS_Y, AXIS_X } Axis;

/* The component that is the radius: 0 for x, 1 for y. */
static inline int axis_radial(Axis axis) {
    return axis == AXIS_X;
}

/* Of a point, the distance from the axis; of a vector, the part that leads away from it. */
static inline double axis_radius(Axis axis, Vec2 at) {
    return axis == AXIS_X ? at.y : at.x;
}

static inline Vec2 axis_outward(Axis axis) {
    return axis == AXIS_X ? (Vec2){0, 1} : (Vec2){1, 0};
}

/* From (x, y) to (radial, axial), and back. */
static inline Vec2 axis_radial_first(Axis axis, Vec2 at) {
    return axis == AXIS_X ? (Vec2){at.y, at.x} : at;
}
