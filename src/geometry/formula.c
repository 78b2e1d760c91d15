#include "geometry/formula.h"

#include "geometry/fit.h"

#include <float.h>

enum { LEAST_SPANS = 16, MAX_INVERSION_STEPS = 60 };

static const double KINK_ANGLE = 1e-4;
static const double SHORT_SPAN = 1e-6;   /* of the length: too short to have a sure tangent */
static const double UNEVEN_SPEED = 1000; /* the most that the speed may differ from its mean */

static Status formula_point(const void *formula, double s, Vec2 *x, Error *error) {
    return expr_pair_eval(formula, s, x, error);
}

static double whole_length(const Curve *curve) {
    return curve_length(curve, curve_start(curve), curve_end(curve));
}

/* The direction at one end of a span, where the derivative may vanish, as at a cusp. */
static Vec2 end_tangent(CurveSpan *span, int end) {
    const Curve curve = curve_of_span(span);
    const double width = span->s[1] - span->s[0];
    const Vec2 slope = curve_derivative(&curve, span->s[end]);
    if (vec_length(slope) * width > 1e-5 * vec_length(span->term[1]))
        return vec_unit(slope);
    return vec_unit(curve_derivative(&curve, span->s[end] + (end ? -1e-3 : 1e-3) * width));
}

static bool is_kink(CurveSpan *before, CurveSpan *after) {
    return vec_distance(end_tangent(before, 1), end_tangent(after, 0)) > KINK_ANGLE;
}

/* The curves share the spans of the whole. */
static int split_at_kinks(const Curve *whole, double length, FormulaPart *parts) {
    int count = 1;
    parts[0].curve = (Curve){.spans = whole->spans, .straight = whole->straight};
    CurveSpan *before = NULL;
    for (CurveSpan *span = whole->spans; span < whole->spans + whole->span_count; span++) {
        if (vec_length(span->term[1]) > SHORT_SPAN * length) {
            if (before && is_kink(before, span))
                parts[count++].curve = (Curve){.spans = span, .straight = whole->straight};
            before = span;
        }
        parts[count - 1].curve.span_count++;
    }
    return count;
}

static bool has_even_speed(const Curve *curve) {
    const double mean = whole_length(curve) / curve_range(curve);
    for (int k = 0; k <= curve->span_count; k++) {
        const double s = k < curve->span_count ? curve->spans[k].s[0] : curve_end(curve);
        const double speed = vec_length(curve_derivative(curve, s));
        if (speed > UNEVEN_SPEED * mean || UNEVEN_SPEED * speed < mean)
            return false;
    }
    return true;
}

/* The point a given length along a curve whose spans start at their own arc length. */
static Status point_at_length(const void *data, double length, Vec2 *x, Error *error) {
    (void)error;
    const Curve *curve = data;
    const CurveSpan *span = curve_span_at(curve, length);
    double bracket[2] = {span->s[0], span->s[1]};
    double s = length;
    for (int k = 0; k < MAX_INVERSION_STEPS; k++) {
        const double excess = span->s[0] + curve_length(curve, span->s[0], s) - length;
        if (fabs(excess) <= 4 * DBL_EPSILON * curve_end(curve))
            break;
        bracket[excess > 0] = s;
        s -= excess / vec_length(curve_derivative(curve, s));
        if (!(s > bracket[0] && s < bracket[1]))
            s = (bracket[0] + bracket[1]) / 2;
    }
    *x = curve_point(curve, s);
    return STATUS_OK;
}

/* Take arc length as the parameter where the formula's own stalls or races, as that of
 * y = sqrt(1 - s^2) does at s = 1. */
static Status even_out(Arena *arena, Curve *curve, const Source *source, Error *error) {
    Curve measured = {.spans = curve->spans};
    double length = 0;
    for (int k = 0; k < curve->span_count; k++) {
        CurveSpan span = curve->spans[k];
        const Curve alone = curve_of_span(&span);
        const double reached = length + whole_length(&alone);
        span.s[0] = length;
        span.s[1] = reached;
        if (reached > length)
            measured.spans[measured.span_count++] = span;
        length = reached;
    }
    const CurvePath path = {point_at_length, &measured, {0, length}, LEAST_SPANS, source};
    Fit fit;
    TRY(curve_fit(arena, &path, &fit, error));
    *curve = fit.curve;
    return STATUS_OK;
}

static bool closes_smoothly(const Curve *curve, double length) {
    const Vec2 start = curve_point(curve, curve_start(curve));
    return vec_distance(start, curve_point(curve, curve_end(curve))) < KINK_ANGLE * length &&
           !is_kink(&curve->spans[curve->span_count - 1], curve->spans);
}

/* The outer ends of the parts follow the stroke's range of s, and the inner ones stay. */
static void set_tracks(const Stroke *stroke, bool rises, FormulaPart *parts, int count) {
    const Locus locus = locus_of_formula(stroke->formula);
    for (int k = 0; k < count; k++) {
        parts[k].track.end[0] =
            (TrackEnd){locus, curve_start(&parts[k].curve), k == 0 ? stroke->s[!rises] : NULL};
        parts[k].track.end[1] =
            (TrackEnd){locus, curve_end(&parts[k].curve), k == count - 1 ? stroke->s[rises] : NULL};
        parts[k].track.is_reparametrised = !has_even_speed(&parts[k].curve);
    }
}

Status formula_parts(Arena *arena, const Stroke *stroke, FormulaPart **result, int *count,
                     Error *error) {
    const Source *source = &stroke->source;
    Vec2 range;
    TRY(expr_pair_eval(&(ExprPair){stroke->s[0], stroke->s[1]}, 0, &range, error));
    const CurvePath path = {formula_point,
                            &stroke->formula,
                            {fmin(range.x, range.y), fmax(range.x, range.y)},
                            LEAST_SPANS,
                            source};
    Fit fit;
    TRY(curve_fit(arena, &path, &fit, error));
    if (!isnan(fit.jump_at))
        return FAIL_AT(error, source,
                       "the curve jumps at s = %g; make it continuous, or end it there and go on "
                       "with a line",
                       fit.jump_at);
    const double length = whole_length(&fit.curve);
    if (!(length > 0))
        return FAIL_AT(error, source, "the curve is a single point; x or y must vary with s");
    FormulaPart *parts = *result = NEW(arena, FormulaPart, fit.curve.span_count);
    if (!parts)
        return FAIL_MEMORY(error);
    *count = split_at_kinks(&fit.curve, length, parts);
    set_tracks(stroke, range.x < range.y, parts, *count);
    for (int k = 0; k < *count; k++)
        if (parts[k].track.is_reparametrised)
            TRY(even_out(arena, &parts[k].curve, source, error));
    parts->curve.closed = *count == 1 && closes_smoothly(&parts->curve, length);
    return STATUS_OK;
}
