/* Making curves from functions and from tables of points. */
#pragma once

#include "base/error.h"
#include "geometry/curve.h"

typedef struct {
    Status (*at)(const void *data, double s, Vec2 *x, Error *error);
    const void *data;
    double s[2];          /* rising */
    int least_spans;      /* a feature far narrower than one of these may be missed */
    const Source *source; /* to blame if it cannot be fitted */
} CurvePath;

typedef struct {
    Curve curve;
    double jump_at; /* an s at which the path jumps, and the curve with it; NaN if there is none */
} Fit;

/* Follow a path to near rounding, with the same parameter. Spans end at its kinks. Jumps as small
 * as those of constants typed to a few digits are closed. */
Status curve_fit(Arena *arena, const CurvePath *path, Fit *fit, Error *error);

/* The span through the points at span_site(from, to, 0), ... (from, to, CURVE_TERMS - 1). */
double span_site(double from, double to, int site);
CurveSpan span_through(double from, double to, const Vec2 points[CURVE_TERMS]);

/* Bend a curve evenly so that its ends move by these steps. */
void curve_move_ends(Curve *curve, Vec2 start_step, Vec2 end_step);

/* The rest report a lack of memory through the arena. */

/* Anticlockwise; s is the eccentric angle. `angle` is in radians. */
Curve curve_ellipse(Arena *arena, Vec2 center, Vec2 radii, double angle);

/* The cubic spline through two or more points, none the same as the next, with s the length of
 * the chords. The last point of a closed spline repeats the first. */
Curve curve_spline(Arena *arena, const Vec2 *points, int count, bool closed);
