/* Smooth curves through noisy points. */
#pragma once

#include "geometry/curve.h"

/* As curve_spline, but it only passes within the tolerance of each point. An open one keeps its
 * ends. A lack of memory is reported through the arena. */
Curve curve_smoothed(Arena *arena, const Vec2 *points, int count, bool closed, double tolerance);
