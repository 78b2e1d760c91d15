#include "geometry/curve.h"

#include <float.h>

enum { MAX_PROJECTION_STEPS = 60 };

/* A point with its first two derivatives by s. */
typedef struct {
    Vec2 x, slope, bend;
} Jet;

Curve curve_line(Arena *arena, Vec2 from, Vec2 to) {
    const Vec2 half = vec_scale(0.5, vec_sub(to, from));
    const CurveSpan span = {.s = {0, 1}, .term = {vec_add(from, half), half}};
    return (Curve){.span_count = 1, .spans = COPY(arena, CurveSpan, &span, 1), .straight = true};
}

Curve curve_of_edges(Arena *arena, const Vec2 *points, int count, bool closed) {
    Curve curve = {.span_count = count, .spans = NEW(arena, CurveSpan, count), .closed = closed};
    for (int k = 0; curve.spans && k < count; k++, points += 2) {
        const Vec2 half = vec_scale(0.5, vec_sub(points[2], points[0]));
        const Vec2 sag = vec_sub(vec_add(points[0], half), points[1]);
        curve.spans[k] = (CurveSpan){.s = {k, k + 1}, .term = {points[1], half, sag}};
    }
    return curve;
}

Curve curve_copy(Arena *arena, const Curve *curve) {
    Curve copy = *curve;
    copy.spans = COPY(arena, CurveSpan, curve->spans, curve->span_count);
    return copy;
}

static Jet span_jet(const CurveSpan *span, double s) {
    const double rate = 2 / (span->s[1] - span->s[0]);
    const double z = (s - span->s[0]) * rate - 1;
    Jet jet = {.x = span->term[CURVE_TERMS - 1]};
    for (int k = CURVE_TERMS - 2; k >= 0; k--) {
        jet.bend = vec_step(jet.slope, z, jet.bend);
        jet.slope = vec_step(jet.x, z, jet.slope);
        jet.x = vec_step(span->term[k], z, jet.x);
    }
    return (Jet){jet.x, vec_scale(rate, jet.slope), vec_scale(2 * rate * rate, jet.bend)};
}

const CurveSpan *curve_span_at(const Curve *curve, double s) {
    int low = 0;
    int high = curve->span_count - 1;
    while (low < high) {
        const int middle = (low + high + 1) / 2;
        if (curve->spans[middle].s[0] <= s)
            low = middle;
        else
            high = middle - 1;
    }
    return &curve->spans[low];
}

static double whole_turns(const Curve *curve, double s) {
    return curve->closed ? floor((s - curve_start(curve)) / curve_range(curve)) : 0;
}

static Jet curve_jet(const Curve *curve, double s) {
    s -= whole_turns(curve, s) * curve_range(curve);
    const double within = fmin(fmax(s, curve_start(curve)), curve_end(curve));
    const Jet jet = span_jet(curve_span_at(curve, within), within);
    if (s == within || curve->closed)
        return jet;
    return (Jet){.x = vec_step(jet.x, s - within, jet.slope), .slope = jet.slope};
}

Vec2 curve_point(const Curve *curve, double s) {
    return curve_jet(curve, s).x;
}

Vec2 curve_derivative(const Curve *curve, double s) {
    return curve_jet(curve, s).slope;
}

double curve_curvature(const Curve *curve, double s) {
    const Jet jet = curve_jet(curve, s);
    const double speed = vec_length(jet.slope);
    return speed > 0 ? vec_cross(jet.slope, jet.bend) / (speed * speed * speed) : 0;
}

/* Gauss's rule of eight points. */
static double span_length(const CurveSpan *span, double from, double to) {
    static const double node[] = {0.1834346424956498, 0.5255324099163290, 0.7966664774136267,
                                  0.9602898564975363};
    static const double weight[] = {0.3626837833783620, 0.3137066458778873, 0.2223810344533745,
                                    0.1012285362903763};
    const double half = (to - from) / 2;
    double sum = 0;
    for (int k = 0; k < 4; k++)
        sum += weight[k] * (vec_length(span_jet(span, from + half * (1 - node[k])).slope) +
                            vec_length(span_jet(span, from + half * (1 + node[k])).slope));
    return half * sum;
}

/* Of the part of [from, to] that the spans cover. */
static double covered_length(const Curve *curve, double from, double to) {
    const CurveSpan *last = curve_span_at(curve, to);
    double length = 0;
    for (const CurveSpan *span = curve_span_at(curve, from); span <= last; span++) {
        const double low = fmax(from, span->s[0]);
        const double high = fmin(to, span->s[1]);
        if (low < high)
            length += span_length(span, low, high);
    }
    return length;
}

static double rising_length(const Curve *curve, double from, double to) {
    const double start = curve_start(curve);
    const double end = curve_end(curve);
    if (!curve->closed)
        return covered_length(curve, from, to) +
               fmax(fmin(to, start) - from, 0) * vec_length(curve_derivative(curve, start)) +
               fmax(to - fmax(from, end), 0) * vec_length(curve_derivative(curve, end));
    const double seams = whole_turns(curve, to) - whole_turns(curve, from);
    from -= whole_turns(curve, from) * (end - start);
    to -= whole_turns(curve, to) * (end - start);
    if (seams == 0)
        return covered_length(curve, from, to);
    const double between = seams > 1 ? (seams - 1) * covered_length(curve, start, end) : 0;
    return covered_length(curve, from, end) + between + covered_length(curve, start, to);
}

double curve_length(const Curve *curve, double from, double to) {
    return to < from ? -rising_length(curve, to, from) : rising_length(curve, from, to);
}

/* Newton's step for (x - point).x' = 0, kept downhill, and short where the curve bends. */
static double projection_step(Jet jet, Vec2 point) {
    const Vec2 offset = vec_sub(point, jet.x);
    const double metric = vec_dot(jet.slope, jet.slope);
    if (!(metric > 0))
        return 0;
    const double stiffness = fmax(metric - vec_dot(offset, jet.bend), 0.01 * metric);
    const double step = vec_dot(offset, jet.slope) / stiffness;
    const double turn = fabs(step) * vec_length(jet.bend) / sqrt(metric);
    return turn > 0.5 ? 0.5 * step / turn : step;
}

double curve_project(const Curve *curve, Vec2 point, double guess) {
    double s = guess;
    Jet jet = curve_jet(curve, s);
    double damping = 1;
    for (int k = 0; k < MAX_PROJECTION_STEPS; k++) {
        const double step = damping * projection_step(jet, point);
        const double noise = 4 * DBL_EPSILON * (vec_length(point) + vec_length(jet.x));
        if (fabs(step) * vec_length(jet.slope) <= noise || s + step == s)
            return s + step;
        const Jet next = curve_jet(curve, s + step);
        if (vec_distance(next.x, point) <= vec_distance(jet.x, point) + noise) {
            s += step;
            jet = next;
            damping = 1;
        } else {
            damping /= 2;
        }
    }
    return s;
}
