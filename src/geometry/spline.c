/* Cubic splines in Hermite form. With chords of length h and direction d, the slopes m obey
 *
 *     h[k] m[k-1] + 2 (h[k-1] + h[k]) m[k] + h[k-1] m[k+1] = 3 (h[k] d[k-1] + h[k-1] d[k]).
 *
 * The diagonal is twice the rest, so each Gauss-Seidel sweep at least halves the error. */
#include "geometry/fit.h"

enum { SWEEPS = 56, END_POINTS = 4 };

/* The slope at the first of the points, taken `stride` apart, of the polynomial through them. */
static Vec2 end_slope(const Vec2 *points, const double *s, int count, ptrdiff_t stride) {
    Vec2 slope = {0, 0};
    for (int k = 1; k < count; k++) {
        double weight = 1 / (s[k * stride] - s[0]);
        for (int j = 1; j < count; j++)
            if (j != k)
                weight *= (s[0] - s[j * stride]) / (s[k * stride] - s[j * stride]);
        slope = vec_step(slope, weight, vec_sub(points[k * stride], points[0]));
    }
    return slope;
}

static void relax_slopes(const Vec2 *points, const double *s, int last, bool closed, Vec2 *slopes) {
    for (int k = closed ? 0 : 1; k < last; k++) {
        const int before = k > 0 ? k - 1 : last - 1;
        const double behind = s[before + 1] - s[before];
        const double ahead = s[k + 1] - s[k];
        Vec2 sum = vec_scale(3 * ahead / behind, vec_sub(points[k], points[before]));
        sum = vec_step(sum, 3 * behind / ahead, vec_sub(points[k + 1], points[k]));
        sum = vec_step(vec_step(sum, -ahead, slopes[before]), -behind, slopes[k + 1]);
        slopes[k] = vec_scale(0.5 / (behind + ahead), sum);
        if (k == 0)
            slopes[last] = slopes[0];
    }
}

static CurveSpan hermite_span(const Vec2 points[2], const double s[2], const Vec2 slopes[2]) {
    const double quarter = (s[1] - s[0]) / 4;
    const Vec2 half = vec_scale(0.5, vec_sub(points[1], points[0]));
    const Vec2 square = vec_scale(quarter / 2, vec_sub(slopes[1], slopes[0]));
    const Vec2 cube = vec_scale(-0.5, vec_step(half, -quarter, vec_add(slopes[0], slopes[1])));
    return (CurveSpan){
        .s = {s[0], s[1]},
        .term = {vec_sub(vec_add(points[0], half), square), vec_sub(half, cube), square, cube}};
}

Curve curve_spline(Arena *arena, const Vec2 *points, int count, bool closed) {
    const int last = count - 1;
    const Curve curve = {last, NEW(arena, CurveSpan, last), closed, .straight = count == 2};
    double *s = NEW(arena, double, count);
    Vec2 *slopes = NEW(arena, Vec2, count);
    if (arena->failed)
        return curve;
    for (int k = 0; k < last; k++)
        s[k + 1] = s[k] + vec_distance(points[k], points[k + 1]);
    const int end_points = count < END_POINTS ? count : END_POINTS;
    slopes[0] = end_slope(points, s, end_points, 1);
    slopes[last] = end_slope(points + last, s + last, end_points, -1);
    for (int sweep = 0; sweep < SWEEPS; sweep++)
        relax_slopes(points, s, last, closed, slopes);
    for (int k = 0; k < last; k++)
        curve.spans[k] = hermite_span(points + k, s + k, slopes + k);
    return curve;
}
