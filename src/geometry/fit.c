/* Piecewise interpolation at Chebyshev points. Each span is as long as the tolerance allows,
 * which also finds the kinks: no span that reaches past one can meet it. */
#include "geometry/fit.h"

#include "geometry/box.h"

enum { ELLIPSE_SPANS = 32, SURVEY_POINTS = 64, MAX_TRIALS = 60000 };

static const double TOLERANCES[] = {1e-13, 1e-10, 1e-7}; /* the later ones for noisy functions */
static const double SMALL_JUMP = 1e-3;                   /* of the path's size */
static const double ABRUPT = 1e4; /* doubling a smooth span multiplies its misfit by about 256 */

static double site_z(double site) {
    return -cos(M_PI * site / (CURVE_TERMS - 1));
}

static double along(double from, double to, double z) {
    return z < 0 ? from + (to - from) * (1 + z) / 2 : to - (to - from) * (1 - z) / 2;
}

double span_site(double from, double to, int site) {
    return along(from, to, site_z(site));
}

/* Newton's divided differences, multiplied out. */
CurveSpan span_through(double from, double to, const Vec2 points[CURVE_TERMS]) {
    CurveSpan span = {.s = {from, to}};
    Vec2 *term = span.term;
    double z[CURVE_TERMS];
    for (int k = 0; k < CURVE_TERMS; k++) {
        z[k] = site_z(k);
        term[k] = points[k];
    }
    for (int order = 1; order < CURVE_TERMS; order++)
        for (int k = CURVE_TERMS - 1; k >= order; k--)
            term[k] = vec_scale(1 / (z[k] - z[k - order]), vec_sub(term[k], term[k - 1]));
    for (int order = CURVE_TERMS - 2; order >= 0; order--)
        for (int k = order; k < CURVE_TERMS - 1; k++)
            term[k] = vec_step(term[k], -z[order], term[k + 1]);
    return span;
}

void curve_move_ends(Curve *curve, Vec2 start_step, Vec2 end_step) {
    const Vec2 rate = vec_scale(1 / curve_range(curve), vec_sub(end_step, start_step));
    for (int k = 0; k < curve->span_count; k++) {
        CurveSpan *span = &curve->spans[k];
        const double half = (span->s[1] - span->s[0]) / 2;
        const double middle = span->s[0] - curve_start(curve) + half;
        span->term[0] = vec_add(span->term[0], vec_step(start_step, middle, rate));
        span->term[1] = vec_step(span->term[1], half, rate);
    }
}

Curve curve_ellipse(Arena *arena, Vec2 center, Vec2 radii, double angle) {
    const Vec2 first = {radii.x * cos(angle), radii.x * sin(angle)};
    const Vec2 second = {-radii.y * sin(angle), radii.y * cos(angle)};
    Curve curve = {ELLIPSE_SPANS, NEW(arena, CurveSpan, ELLIPSE_SPANS), .closed = true};
    for (int k = 0; curve.spans && k < ELLIPSE_SPANS; k++) {
        const double from = 2 * M_PI * k / ELLIPSE_SPANS;
        const double to = 2 * M_PI * (k + 1) / ELLIPSE_SPANS;
        Vec2 points[CURVE_TERMS];
        for (int j = 0; j < CURVE_TERMS; j++) {
            const double s = span_site(from, to, j);
            points[j] = vec_step(vec_scale(cos(s), first), sin(s), second);
        }
        curve.spans[k] = span_through(from, to, points);
        curve.spans[k].term[0] = vec_add(curve.spans[k].term[0], center);
    }
    return curve;
}

typedef struct {
    const CurvePath *path;
    Error *error;
    double size, tolerance;
    double least_width; /* of a span: the resolution of s */
    int trials;
    Vec2 reached; /* the end of the last span, or the path's start */
    int capacity;
    Fit fit;
} Fitter;

typedef struct {
    CurveSpan span;
    Vec2 start, end;
    double misfit; /* over the tolerance */
} Trial;

static Status try_span(Fitter *fitter, double from, double to, Trial *trial) {
    const CurvePath *path = fitter->path;
    Vec2 points[CURVE_TERMS];
    for (int k = 0; k < CURVE_TERMS; k++)
        TRY(path->at(path->data, span_site(from, to, k), &points[k], fitter->error));
    *trial = (Trial){span_through(from, to, points), points[0], points[CURVE_TERMS - 1], 0};
    const double speed = vec_distance(trial->start, trial->end) / (to - from);
    const double allowed = fitter->tolerance + 4 * DBL_EPSILON * fmax(-from, to) * speed;
    const Curve curve = curve_of_span(&trial->span);
    for (int k = 1; k < CURVE_TERMS; k++) {
        const double s = along(from, to, site_z(k - 0.5));
        Vec2 exact;
        TRY(path->at(path->data, s, &exact, fitter->error));
        trial->misfit = fmax(trial->misfit, vec_distance(exact, curve_point(&curve, s)) / allowed);
    }
    fitter->trials++;
    return STATUS_OK;
}

/* Lengthen a span that fits up to the kink that lies before `beyond`. */
static Status reach_kink(Fitter *fitter, double beyond, Trial *best) {
    while (beyond - best->span.s[1] > fitter->least_width / 16) {
        const double middle = (best->span.s[1] + beyond) / 2;
        Trial trial;
        TRY(try_span(fitter, best->span.s[0], middle, &trial));
        if (trial.misfit <= 1)
            *best = trial;
        else
            beyond = middle;
    }
    return STATUS_OK;
}

/* A span that fits and ends by `to`, or else one of the least width, which holds a jump. */
static Status next_span(Fitter *fitter, double from, double to, Trial *trial) {
    Trial longer = {0};
    TRY(try_span(fitter, from, to, trial));
    while (trial->misfit > 1 && trial->span.s[1] - from > fitter->least_width) {
        longer = *trial;
        TRY(try_span(fitter, from, (from + longer.span.s[1]) / 2, trial));
    }
    if (trial->misfit <= 1 && longer.misfit > ABRUPT)
        return reach_kink(fitter, longer.span.s[1], trial);
    return STATUS_OK;
}

/* Such a span is left out, as its tangent would be rounding noise. */
static bool is_sliver(const Fitter *fitter, const Trial *trial) {
    const double width = (trial->span.s[1] - trial->span.s[0]) / fitter->least_width;
    return trial->misfit > 1 || width < 1 ||
           (width < 1e4 && vec_distance(trial->start, trial->end) < 1e3 * fitter->tolerance);
}

/* The step that closes a jump at s; none if the jump is real. */
static Vec2 closing_step(Fitter *fitter, Vec2 from, Vec2 to, double s) {
    if (vec_distance(from, to) <= SMALL_JUMP * fitter->size)
        return vec_sub(to, from);
    fitter->fit.jump_at = s;
    return (Vec2){0, 0};
}

static Status append_span(Arena *arena, Fitter *fitter, const Trial *trial) {
    Curve *curve = &fitter->fit.curve;
    const double from = curve->span_count > 0 ? curve_end(curve) : fitter->path->s[0];
    if (!RESERVE(arena, curve->spans, fitter->capacity, curve->span_count + 1))
        return FAIL_MEMORY(fitter->error);
    CurveSpan *span = &curve->spans[curve->span_count++];
    *span = trial->span;
    span->s[0] = from;
    Curve added = curve_of_span(span);
    curve_move_ends(&added, closing_step(fitter, trial->start, fitter->reached, from), (Vec2){0});
    fitter->reached = trial->end;
    return STATUS_OK;
}

/* Leaves no spans if the trials run out. */
static Status march(Arena *arena, Fitter *fitter) {
    const CurvePath *path = fitter->path;
    const double end = path->s[1];
    const double widest = (end - path->s[0]) / path->least_spans;
    Curve *curve = &fitter->fit.curve;
    double width = widest;
    Trial trial = {.span.s[1] = path->s[0]};
    while (trial.span.s[1] < end && fitter->trials < MAX_TRIALS) {
        const double from = trial.span.s[1];
        TRY(next_span(fitter, from, from + 1.25 * width < end ? from + width : end, &trial));
        width = widest;
        if (is_sliver(fitter, &trial))
            continue;
        TRY(append_span(arena, fitter, &trial));
        width = fmin(widest, fmax(2 * (trial.span.s[1] - from), fitter->least_width));
    }
    if (trial.span.s[1] < end)
        curve->span_count = 0;
    if (curve->span_count > 0) {
        Curve last = curve_of_span(&curve->spans[curve->span_count - 1]);
        last.spans->s[1] = end;
        curve_move_ends(&last, (Vec2){0}, closing_step(fitter, fitter->reached, trial.end, end));
    }
    return STATUS_OK;
}

static bool is_straight(const Curve *curve, double tolerance) {
    const Vec2 start = curve_point(curve, curve_start(curve));
    const Vec2 along_chord = vec_unit(vec_sub(curve_point(curve, curve_end(curve)), start));
    for (int k = 0; k < curve->span_count; k++)
        for (int j = 0; j < CURVE_TERMS; j++) {
            const double s = span_site(curve->spans[k].s[0], curve->spans[k].s[1], j);
            if (!(fabs(vec_cross(along_chord, vec_sub(curve_point(curve, s), start))) <= tolerance))
                return false;
        }
    return true;
}

Status curve_fit(Arena *arena, const CurvePath *path, Fit *fit, Error *error) {
    const double *s = path->s;
    const double least_width = 128 * DBL_EPSILON * fmax(fmax(-s[0], s[1]), s[1] - s[0]);
    if (!(s[1] - s[0] > 1e3 * path->least_spans * least_width))
        return FAIL_AT(error, path->source, "the range of s, %g to %g, is too short", s[0], s[1]);
    Box box = box_empty();
    Vec2 x[SURVEY_POINTS + 1];
    for (int k = 0; k <= SURVEY_POINTS; k++) {
        TRY(path->at(path->data, along(s[0], s[1], -cos(M_PI * k / SURVEY_POINTS)), &x[k], error));
        box = box_add(box, x[k]);
    }
    if (!isfinite(box_tolerance(box, 1)))
        return FAIL_AT(error, path->source, "the curve is too large to compute with");
    for (size_t k = 0; k < sizeof TOLERANCES / sizeof *TOLERANCES; k++) {
        Fitter fitter = {
            path,        error,           box_size(box),     box_tolerance(box, TOLERANCES[k]),
            least_width, .reached = x[0], .fit.jump_at = NAN};
        TRY(march(arena, &fitter));
        if (fitter.fit.curve.span_count > 0) {
            *fit = fitter.fit;
            fit->curve.straight = is_straight(&fit->curve, fitter.tolerance);
            return STATUS_OK;
        }
    }
    return FAIL_AT(error, path->source,
                   "the curve varies too fast or too roughly to be followed from s = %g to %g",
                   s[0], s[1]);
}
