#include "geometry/outline.h"

#include "geometry/box.h"
#include "geometry/fit.h"
#include "geometry/formula.h"
#include "geometry/smoothing.h"

enum { MAX_POLYGON_SIDES = 100000 };

/* Shares of an outline's size. */
static const double SMALL_GAP = 1e-4; /* as between ends typed to a few digits; it is closed */
static const double SAME_POINT = 1e-9;

typedef struct {
    Arena *arena;
    Error *error;
    const Shape *shape;
    const Stroke *stroke; /* the one being traced, if any */
    int capacity;
    Outline outline;
    int first_sense; /* as a Shape has it */
} Tracer;

static Status add_arc(Tracer *tracer, Curve curve, Track track) {
    Outline *outline = &tracer->outline;
    const Stroke *stroke = tracer->stroke;
    if (!RESERVE(tracer->arena, outline->arcs, tracer->capacity, outline->count + 1))
        return FAIL_MEMORY(tracer->error);
    const double start = curve_start(&curve);
    const double end = curve_end(&curve);
    const Curve last_span = curve_of_span(&curve.spans[curve.span_count - 1]);
    const char *name = stroke && stroke->name ? stroke->name : tracer->shape->name;
    track.source = stroke ? &stroke->source : &tracer->shape->source;
    outline->arcs[outline->count++] =
        (OutlineArc){.curve = curve,
                     .s = {start, end},
                     .end = {curve_point(&curve, start), curve_point(&last_span, end)},
                     .name = name,
                     .named = name != NULL,
                     .source = track.source,
                     .track = track};
    return STATUS_OK;
}

static Status add_lines(Tracer *tracer, const Vec2 *vertices, const TrackEnd *ends, int count) {
    for (int k = 0; k + 1 < count; k++) {
        TRY(add_arc(tracer, curve_line(tracer->arena, vertices[k], vertices[k + 1]),
                    (Track){.is_line = true, .end = {ends[k], ends[k + 1]}}));
        OutlineArc *arc = &tracer->outline.arcs[tracer->outline.count - 1];
        arc->end[0] = vertices[k];
        arc->end[1] = vertices[k + 1];
    }
    return STATUS_OK;
}

static Status trace_rectangle(Tracer *tracer) {
    static const char *const sides[] = {"bottom", "right", "top", "left"};
    const Shape *shape = tracer->shape;
    Vec2 ends[2];
    for (int k = 0; k < 2; k++)
        TRY(expr_pair_eval(&(ExprPair){shape->x[k], shape->y[k]}, 0, &ends[k], tracer->error));
    const Box box = box_add((Box){ends[0], ends[0]}, ends[1]);
    if (box.low.x == box.high.x || box.low.y == box.high.y)
        return FAIL_AT(tracer->error, &shape->source,
                       "the rectangle has no area: x runs from %g to %g, and y from %g to %g",
                       ends[0].x, ends[1].x, ends[0].y, ends[1].y);
    const Vec2 vertices[] = {
        box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}, box.low};
    TrackEnd corners[5];
    for (int k = 0; k < 5; k++)
        corners[k] =
            (TrackEnd){.locus = locus_of_formula((ExprPair){shape->x[vertices[k].x == ends[1].x],
                                                            shape->y[vertices[k].y == ends[1].y]})};
    TRY(add_lines(tracer, vertices, corners, 5));
    for (int k = 0; k < 4; k++)
        tracer->outline.arcs[k].name =
            shape->name ? arena_format(tracer->arena, "%s_%s", shape->name, sides[k]) : sides[k];
    return tracer->arena->failed ? FAIL_MEMORY(tracer->error) : STATUS_OK;
}

static TrackEnd on_ellipse(const Shape *shape, double s) {
    return (TrackEnd){{LOCUS_ELLIPSE, shape->center, shape->radii, shape->angle}, s, NULL};
}

static Status trace_polygon(Tracer *tracer, Vec2 center, double radius) {
    int sides = 0;
    TRY(expr_count(tracer->shape->segments, 3, MAX_POLYGON_SIDES, &sides, tracer->error));
    Vec2 *vertices = NEW(tracer->arena, Vec2, sides + 1);
    TrackEnd *ends = NEW(tracer->arena, TrackEnd, sides + 1);
    if (tracer->arena->failed)
        return FAIL_MEMORY(tracer->error);
    for (int k = 0; k <= sides; k++) {
        const double angle = 2 * M_PI * (k % sides) / sides;
        vertices[k] = vec_step(center, radius, (Vec2){cos(angle), sin(angle)});
        ends[k] = on_ellipse(tracer->shape, angle);
    }
    return add_lines(tracer, vertices, ends, sides + 1);
}

static Status trace_ellipse(Tracer *tracer) {
    const Shape *shape = tracer->shape;
    Vec2 center;
    Vec2 radii;
    double degrees = 0;
    TRY(expr_pair_eval(&shape->center, 0, &center, tracer->error));
    TRY(expr_pair_eval(&shape->radii, 0, &radii, tracer->error));
    if (shape->angle)
        TRY(expr_eval_finite(shape->angle, &(ExprPoint){0}, &degrees, tracer->error));
    if (radii.x <= 0 || radii.y <= 0)
        return FAIL_AT(tracer->error, expr_source(radii.x <= 0 ? shape->radii.x : shape->radii.y),
                       "a radius must be positive, not %g", radii.x <= 0 ? radii.x : radii.y);
    if (shape->segments)
        return trace_polygon(tracer, center, radii.x);
    return add_arc(tracer, curve_ellipse(tracer->arena, center, radii, degrees * M_PI / 180),
                   (Track){.end = {on_ellipse(shape, 0), on_ellipse(shape, 2 * M_PI)}});
}

/* The vertices of a line or the points of a table, less repeats, with room for one more.
 * `ends` gets those of a line as expressions. */
static Status distinct_points(Tracer *tracer, Vec2 **result, TrackEnd *ends, int *count, Box *box) {
    const Stroke *stroke = tracer->stroke;
    Vec2 *points = *result = NEW(tracer->arena, Vec2, stroke->count + 1);
    if (!points)
        return FAIL_MEMORY(tracer->error);
    *box = box_empty();
    for (int k = 0; k < stroke->count; k++) {
        if (stroke->kind == STROKE_LINE)
            TRY(expr_pair_eval(&stroke->vertices[k], 0, &points[k], tracer->error));
        else
            points[k] = stroke->points[k];
        *box = box_add(*box, points[k]);
    }
    const double tolerance = box_tolerance(*box, SAME_POINT);
    *count = 0;
    for (int k = 0; k < stroke->count; k++) {
        if (k > 0 && !(vec_distance(points[k], points[*count - 1]) > tolerance))
            continue;
        if (stroke->kind == STROKE_LINE)
            ends[*count].locus = locus_of_formula(stroke->vertices[k]);
        points[(*count)++] = points[k];
    }
    return STATUS_OK;
}

static Status trace_points(Tracer *tracer) {
    Vec2 *points = NULL;
    int count = 0;
    Box box;
    const bool is_line = tracer->stroke->kind == STROKE_LINE;
    TrackEnd *ends = NEW(tracer->arena, TrackEnd, is_line ? tracer->stroke->count : 0);
    TRY(ends ? distinct_points(tracer, &points, ends, &count, &box) : FAIL_MEMORY(tracer->error));
    if (is_line) /* a parameter may shrink a line to nothing */
        return add_lines(tracer, points, ends, count);
    const bool repeats =
        count > 2 && vec_distance(points[0], points[count - 1]) <= box_tolerance(box, SAME_POINT);
    const bool closed = repeats || tracer->shape->stroke_count == 1;
    if (closed && !repeats)
        count++;
    if (count < (closed ? 4 : 2))
        return FAIL_AT(tracer->error, &tracer->stroke->source,
                       "the table needs at least %d different points", closed ? 3 : 2);
    if (closed)
        points[count - 1] = points[0];
    const double tolerance = expr_value(tracer->stroke->smoothing);
    return add_arc(tracer,
                   tolerance > 0 ? curve_smoothed(tracer->arena, points, count, closed, tolerance)
                                 : curve_spline(tracer->arena, points, count, closed),
                   (Track){0});
}

static Status trace_formula(Tracer *tracer) {
    FormulaPart *parts = NULL;
    int count = 0;
    TRY(formula_parts(tracer->arena, tracer->stroke, &parts, &count, tracer->error));
    for (int k = 0; k < count; k++)
        TRY(add_arc(tracer, parts[k].curve, parts[k].track));
    return STATUS_OK;
}

static void reverse(Outline chain) {
    for (int k = 0; k < chain.count / 2; k++) {
        const OutlineArc arc = chain.arcs[k];
        chain.arcs[k] = chain.arcs[chain.count - 1 - k];
        chain.arcs[chain.count - 1 - k] = arc;
    }
    for (OutlineArc *arc = chain.arcs; arc < chain.arcs + chain.count; arc++) {
        const OutlineArc old = *arc;
        for (int k = 0; k < 2; k++) {
            arc->s[k] = old.s[1 - k];
            arc->end[k] = old.end[1 - k];
        }
    }
}

static Vec2 chain_end(Outline chain, int end) {
    return chain.arcs[end ? chain.count - 1 : 0].end[end];
}

static double gap_to(Outline chain, Vec2 point) {
    return fmin(vec_distance(chain_end(chain, 0), point), vec_distance(chain_end(chain, 1), point));
}

/* Turn the first stroke, if need be, so that the second can follow on. */
static void align_first(Tracer *tracer, Outline first, Outline second) {
    if (tracer->first_sense == 0)
        tracer->first_sense =
            gap_to(second, chain_end(first, 0)) < gap_to(second, chain_end(first, 1)) ? -1 : 1;
    if (tracer->first_sense < 0)
        reverse(first);
}

/* Turn the newest stroke so that it follows on. */
static void align(Outline before, Outline newest) {
    const Vec2 reached = chain_end(before, 1);
    if (vec_distance(chain_end(newest, 1), reached) < vec_distance(chain_end(newest, 0), reached))
        reverse(newest);
}

static Status trace_strokes(Tracer *tracer) {
    const Outline *outline = &tracer->outline;
    int traced = 0;
    for (int k = 0; k < tracer->shape->stroke_count; k++) {
        const int first = outline->count;
        tracer->stroke = &tracer->shape->strokes[k];
        TRY(tracer->stroke->kind == STROKE_CURVE ? trace_formula(tracer) : trace_points(tracer));
        if (outline->count == first || ++traced == 1)
            continue;
        const Outline before = {first, outline->arcs};
        const Outline newest = {outline->count - first, outline->arcs + first};
        if (traced == 2)
            align_first(tracer, before, newest);
        align(before, newest);
    }
    if (traced == 0)
        return FAIL_AT(tracer->error, &tracer->shape->source, "the outline has no length");
    return STATUS_OK;
}

static void move_end(OutlineArc *arc, int end, Vec2 to) {
    Vec2 steps[2] = {{0, 0}, {0, 0}};
    steps[arc->s[end] > arc->s[1 - end]] = vec_sub(to, arc->end[end]);
    curve_move_ends(&arc->curve, steps[0], steps[1]);
    arc->end[end] = to;
}

/* Where a line meets a curve the curve gives way, so that walls and axes stay as typed. */
static Status close_gaps(Outline outline, double size, Error *error) {
    for (int k = 0; k < outline.count; k++) {
        OutlineArc *arc = &outline.arcs[k];
        OutlineArc *next = &outline.arcs[(k + 1) % outline.count];
        const Vec2 from = arc->end[1];
        const Vec2 to = next->end[0];
        if (vec_distance(from, to) > SMALL_GAP * size)
            return FAIL_AT(error, k + 1 < outline.count ? next->source : arc->source,
                           "the outline has a gap between (%g, %g) and (%g, %g); each piece must "
                           "start where the one before ends, and the last must end at the first",
                           from.x, from.y, to.x, to.y);
        if (arc->curve.straight && !next->curve.straight)
            move_end(next, 0, from);
        else
            move_end(arc, 1, to);
    }
    return STATUS_OK;
}

/* The bounds of a polygon that follows the outline closely, and twice its signed area. */
static double survey(Outline outline, Box *box) {
    const Vec2 origin = outline.arcs[0].end[0];
    double area = 0;
    *box = box_empty();
    for (const OutlineArc *arc = outline.arcs; arc < outline.arcs + outline.count; arc++) {
        const double sense = arc->s[0] < arc->s[1] ? 1 : -1;
        Vec2 before = curve_point(&arc->curve, curve_start(&arc->curve));
        for (int k = 0; k < arc->curve.span_count * CURVE_TERMS; k++) {
            const double *s = arc->curve.spans[k / CURVE_TERMS].s;
            const Vec2 x = curve_point(&arc->curve, span_site(s[0], s[1], k % CURVE_TERMS));
            area += sense * vec_cross(vec_sub(before, origin), vec_sub(x, origin));
            *box = box_add(*box, x);
            before = x;
        }
    }
    return area;
}

Status shape_settle_sense(Shape *shape, Error *error) {
    if (shape->kind != SHAPE_OUTLINE || shape->stroke_count != 2)
        return STATUS_OK;
    Arena arena = {0};
    Tracer tracer = {.arena = &arena, .error = error, .shape = shape};
    const Status status = trace_strokes(&tracer);
    shape->first_sense = tracer.first_sense;
    arena_release(&arena);
    return status;
}

Status shape_outline(Arena *arena, const Shape *shape, Outline *outline, Error *error) {
    Tracer tracer = {
        .arena = arena, .error = error, .shape = shape, .first_sense = shape->first_sense};
    if (shape->kind == SHAPE_OUTLINE)
        TRY(trace_strokes(&tracer));
    else
        TRY(shape->kind == SHAPE_RECTANGLE ? trace_rectangle(&tracer) : trace_ellipse(&tracer));
    *outline = tracer.outline;
    Box box;
    const double area = survey(*outline, &box);
    if (!isfinite(area) || !(box_size(box) > 1e-90 && box_tolerance(box, 1) < 1e90))
        return FAIL_AT(error, &shape->source,
                       "the shape is too large or too small to compute with");
    TRY(close_gaps(*outline, box_size(box), error));
    if (area < 0)
        reverse(*outline);
    return STATUS_OK;
}
