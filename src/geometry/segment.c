#include "geometry/segment.h"

#include "geometry/fit.h"

enum { MAX_HALVINGS = 16, SAMPLES = 6, BISECTIONS = 60, TANGENCY_STEPS = 3 };

static const double FLAT = 0.1;        /* the most that a segment's slope strays from its mean */
static const double SAME_BEND = 1e-12; /* a difference of curvatures times the tolerance */

/* The curve borrows the segment's span, and only reads it. */
static Curve curve_of(const FlatSegment *segment) {
    return curve_of_span((CurveSpan *)&segment->span);
}

static Vec2 segment_point(const FlatSegment *segment, double s) {
    const Curve curve = curve_of(segment);
    return curve_point(&curve, s);
}

double segment_place(const FlatSegment *segment, double s) {
    const double *range = segment->span.s;
    const double *place = segment->place;
    return place[0] + (place[1] - place[0]) * (s - range[0]) / (range[1] - range[0]);
}

Box segment_box(const FlatSegment *segment) {
    const Vec2 *term = segment->span.term;
    Vec2 reach = {0, 0};
    for (int k = 1; k < CURVE_TERMS; k++)
        reach = vec_add(reach, (Vec2){fabs(term[k].x), fabs(term[k].y)});
    return (Box){vec_sub(term[0], reach), vec_add(term[0], reach)};
}

static bool is_flat(const CurveSpan *span) {
    double stray = 0;
    for (int k = 2; k < CURVE_TERMS; k++)
        stray += k * vec_length(span->term[k]);
    return stray <= FLAT * vec_length(span->term[1]);
}

static CurveSpan part_of(CurveSpan span, double from, double to) {
    const Vec2 middle = span.term[0]; /* set aside, as its rounding would roughen a small part */
    span.term[0] = (Vec2){0, 0};
    const Curve curve = curve_of_span(&span);
    Vec2 points[CURVE_TERMS];
    for (int k = 0; k < CURVE_TERMS; k++)
        points[k] = curve_point(&curve, span_site(from, to, k));
    CurveSpan part = span_through(from, to, points);
    part.term[0] = vec_add(part.term[0], middle);
    return part;
}

/* Append flat parts of a span, from its end `start` to the other. */
static void add_span(Arena *arena, Segments *segments, FlatSegment whole, int start) {
    const CurveSpan *span = &whole.span;
    const double goal = span->s[1 - start];
    const double least = ldexp(span->s[1] - span->s[0], -MAX_HALVINGS);
    FlatSegment part = whole;
    for (double from = span->s[start], to = goal; from != goal;) {
        if (!is_flat(&part.span) && fabs(to - from) > least && (from + to) / 2 != from) {
            to = (from + to) / 2;
        } else if (RESERVE(arena, segments->items, segments->capacity, segments->count + 1)) {
            segments->items[segments->count++] = part;
            from = to;
            to = goal;
        } else {
            return;
        }
        if (from != goal)
            part.span = part_of(*span, fmin(from, to), fmax(from, to));
    }
}

void segments_add(Arena *arena, Segments *segments, const Outline *outline, int shape) {
    double place = 0;
    for (const OutlineArc *arc = outline->arcs; arc < outline->arcs + outline->count; arc++) {
        const int start = arc->s[0] > arc->s[1];
        const int spans = arc->curve.span_count;
        const int first = segments->count;
        for (int k = 0; k < spans; k++) {
            const CurveSpan *span = &arc->curve.spans[start ? spans - 1 - k : k];
            add_span(arena, segments, (FlatSegment){.span = *span, .arc = arc, .shape = shape},
                     start);
        }
        Vec2 reached = arc->end[0];
        for (int k = first; k < segments->count; k++) {
            FlatSegment *segment = &segments->items[k];
            const bool is_last = k + 1 == segments->count;
            segment->end[start] = reached;
            reached = is_last ? arc->end[1] : segment_point(segment, segment->span.s[1 - start]);
            segment->end[1 - start] = reached;
            segment->place[start] = place;
            place += vec_distance(segment->end[0], segment->end[1]);
            segment->place[1 - start] = place;
        }
    }
}

/* The nearest point of the segment or of its end tangents. */
static double foot(const FlatSegment *segment, Vec2 point) {
    const CurveSpan *span = &segment->span;
    const double reach = vec_dot(vec_sub(point, span->term[0]), span->term[1]) /
                         vec_dot(span->term[1], span->term[1]);
    const double z = fmin(fmax(reach, -1), 1);
    const Curve curve = curve_of(segment);
    return curve_project(&curve, point, span->s[0] + (span->s[1] - span->s[0]) * (1 + z) / 2);
}

bool segment_holds(const FlatSegment *segment, Vec2 point, double tolerance, double *s) {
    *s = fmin(fmax(foot(segment, point), segment->span.s[0]), segment->span.s[1]);
    return vec_distance(segment_point(segment, *s), point) <= tolerance;
}

/* The segment is walked in chords, each short enough to pass the point as the curve does. */
bool segment_crosses_ray(const FlatSegment *segment, Vec2 point) {
    const double goal = segment->span.s[1];
    bool odd = false;
    Vec2 a = segment->end[0];
    for (double from = segment->span.s[0], to = goal; from < goal;) {
        const Vec2 b = to == goal ? segment->end[1] : segment_point(segment, to);
        const double middle = (from + to) / 2;
        if (vec_distance(point, a) < 2 * vec_distance(a, b) && from < middle && middle < to) {
            to = middle;
            continue;
        }
        if ((a.y > point.y) != (b.y > point.y))
            odd ^= (vec_cross(vec_sub(b, a), vec_sub(point, a)) > 0) == (b.y > a.y);
        a = b;
        from = to;
        to = goal;
    }
    return odd;
}

/* The signed distance from the point of one segment at s to another, and its slope. */
enum { DISTANCE, SLOPE };

typedef struct {
    double s, value[2];
} Gap;

typedef struct {
    const FlatSegment *own, *other;
    double tolerance;
    int count;
    Vec2 *points;
} Search;

static Gap gap_at(const Search *search, double s) {
    const Curve own = curve_of(search->own);
    const Curve other = curve_of(search->other);
    const Vec2 x = curve_point(&own, s);
    const double nearest = foot(search->other, x);
    const Vec2 tangent = vec_unit(curve_derivative(&other, nearest));
    return (Gap){s,
                 {vec_cross(tangent, vec_sub(x, curve_point(&other, nearest))),
                  vec_cross(tangent, curve_derivative(&own, s))}};
}

static bool changes_sign(Gap a, Gap b, int which) {
    return (a.value[which] < 0) != (b.value[which] < 0);
}

static Gap bisect(const Search *search, Gap low, Gap high, int which) {
    for (int k = 0; k < BISECTIONS; k++) {
        const Gap middle = gap_at(search, (low.s + high.s) / 2);
        *(changes_sign(low, middle, which) ? &high : &low) = middle;
    }
    return low;
}

static bool is_contact(const Search *search, Gap gap) {
    return fabs(gap.value[DISTANCE]) <= search->tolerance;
}

static void note_if_on(Search *search, const FlatSegment *segment, Vec2 point) {
    double s = 0;
    if (search->count < MAX_MEETINGS && segment_holds(segment, point, search->tolerance, &s))
        search->points[search->count++] = point;
}

static void note_gap(Search *search, Gap gap) {
    note_if_on(search, search->other, segment_point(search->own, gap.s));
}

/* Between two samples the distance has one turning point at most. A touch there stands for the
 * pair of crossings that rounding may make of it. */
static void search_between(Search *search, Gap low, Gap high) {
    if (is_contact(search, low) && is_contact(search, high))
        return;
    const bool turns = changes_sign(low, high, SLOPE);
    const Gap turn = turns ? bisect(search, low, high, SLOPE) : high;
    if (turns && is_contact(search, turn)) {
        note_gap(search, turn);
        return;
    }
    const Gap ends[] = {low, turn, high};
    for (int k = 0; k < 2; k++)
        if (is_contact(search, ends[k]) || is_contact(search, ends[k + 1]))
            note_gap(search, is_contact(search, ends[k]) ? ends[k] : ends[k + 1]);
        else if (changes_sign(ends[k], ends[k + 1], DISTANCE))
            note_gap(search, bisect(search, ends[k], ends[k + 1], DISTANCE));
}

/* Tangent curves are within the tolerance over a stretch as long as its square root. A point there
 * moves to where they are parallel, by Newton's method, so that they touch at one point only. */
static Vec2 settle_on_tangency(const Search *search, Vec2 point) {
    const Curve *own = &search->own->arc->curve;
    const Curve *other = &search->other->arc->curve;
    double s = foot(search->own, point);
    double t = foot(search->other, point);
    for (int k = 0; k < TANGENCY_STEPS; k++) {
        const Vec2 slope = curve_derivative(own, s);
        const Vec2 tangent = vec_unit(curve_derivative(other, t));
        const double sense = copysign(1, vec_dot(slope, tangent));
        const double gap = vec_cross(tangent, vec_sub(point, curve_point(other, t)));
        const double angle = vec_cross(tangent, vec_unit(slope));
        const double bend = sense * curve_curvature(own, s) - curve_curvature(other, t);
        if (!(fabs(bend) * search->tolerance > SAME_BEND &&
              fabs(gap - angle * angle / (2 * bend)) <= search->tolerance))
            break;
        s -= angle / (bend * vec_length(slope));
        point = curve_point(own, s);
        t = curve_project(other, point, t);
    }
    return point;
}

int segments_meet(const FlatSegment *a, const FlatSegment *b, double tolerance,
                  Vec2 points[MAX_MEETINGS]) {
    const bool a_is_shorter = vec_length(a->span.term[1]) < vec_length(b->span.term[1]);
    Search search = {a_is_shorter ? a : b, a_is_shorter ? b : a, tolerance, 0, points};
    for (int k = 0; k < 2; k++) {
        note_if_on(&search, a, b->end[k]);
        note_if_on(&search, b, a->end[k]);
    }
    if (a->shape == b->shape) /* it may run back over itself, from joint to joint */
        note_if_on(&search, search.other, search.own->span.term[0]);
    const double *range = search.own->span.s;
    Gap low = gap_at(&search, range[0]);
    for (int k = 1; k <= SAMPLES; k++) {
        const Gap high = gap_at(&search, range[0] + (range[1] - range[0]) * k / SAMPLES);
        search_between(&search, low, high);
        low = high;
    }
    for (int k = 0; k < search.count && a->shape != b->shape; k++)
        points[k] = settle_on_tangency(&search, points[k]);
    return search.count;
}
