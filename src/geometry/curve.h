/* Plane curves as piecewise polynomials in a parameter s.
 *
 * Lines, ellipses, formulas, splines and the edges of an old mesh all take this one form, to
 * rounding, so a curve is plain data that can be copied and stored. */
#pragma once

#include "base/arena.h"
#include "base/vec2.h"

enum { CURVE_TERMS = 8 };

/* On [s[0], s[1]], x = sum of term[k] z^k, with z from -1 to 1. */
typedef struct {
    double s[2];
    Vec2 term[CURVE_TERMS];
} CurveSpan;

typedef struct {
    int span_count;
    CurveSpan *spans; /* by rising s, without gaps */
    bool closed;      /* s wraps round; otherwise the curve goes on along its end tangents */
    bool straight;
} Curve;

/* The constructors and curve_copy report a lack of memory through the arena. */
Curve curve_line(Arena *arena, Vec2 from, Vec2 to); /* s from 0 to 1 */

/* Through 2 count + 1 points: vertex, middle, vertex, ... Edge k spans s from k to k + 1. */
Curve curve_of_edges(Arena *arena, const Vec2 *points, int count, bool closed);
Curve curve_copy(Arena *arena, const Curve *curve);

/* A view of one span as an open curve. */
static inline Curve curve_of_span(CurveSpan *span) {
    return (Curve){.span_count = 1, .spans = span};
}

static inline double curve_start(const Curve *curve) {
    return curve->spans[0].s[0];
}

static inline double curve_end(const Curve *curve) {
    return curve->spans[curve->span_count - 1].s[1];
}

static inline double curve_range(const Curve *curve) {
    return curve_end(curve) - curve_start(curve);
}

/* The last span that starts at or before s, or else the first. */
const CurveSpan *curve_span_at(const Curve *curve, double s);

Vec2 curve_point(const Curve *curve, double s);
Vec2 curve_derivative(const Curve *curve, double s);
double curve_curvature(const Curve *curve, double s);            /* positive where it turns left */
double curve_length(const Curve *curve, double from, double to); /* negative if to < from */

/* The parameter of the nearest point, sought from `guess` and not wrapped. */
double curve_project(const Curve *curve, Vec2 point, double guess);
