#include "geometry/track.h"

#include "geometry/fit.h"

enum { LEAST_SPANS = 32, PLACES = 7, MAX_HALVINGS = 60 };

/* Which end of a line travels less is judged at times from 1e-9 to 1e6, as a run may last any. */
enum { DECADES = 15, TIMES_PER_DECADE = 10 };
static const double first_time = 1.234e-9, clear_majority = 0.1;

enum { WATCHED_TIMES = 2000 }; /* for a C function, over the run */

static const double in_line = 1e-9; /* a sine, or a share of a length, that is rounding */

/* A change of s and t. */
typedef struct {
    ExprPoint at, direction;
} Probe;

static double rate_of(const Expr *expr, const Probe *probe) {
    return expr_uses(expr) ? expr_derivative(expr, &probe->at, &probe->direction, 1) : 0;
}

static TrackPoint pair_point(const ExprPair *pair, const Probe *probe) {
    return (TrackPoint){{expr_eval(pair->x, &probe->at), expr_eval(pair->y, &probe->at)},
                        {rate_of(pair->x, probe), rate_of(pair->y, probe)}};
}

/* a + factor b, where the factor changes at a rate */
static TrackPoint point_step(TrackPoint a, double factor, double rate, TrackPoint b) {
    return (TrackPoint){vec_step(a.x, factor, b.x),
                        vec_step(vec_step(a.velocity, factor, b.velocity), rate, b.x)};
}

static TrackPoint point_unit(TrackPoint a) {
    const Vec2 unit = vec_unit(a.x);
    return (TrackPoint){unit,
                        vec_scale(-vec_cross(unit, a.velocity) / vec_length(a.x), vec_right(unit))};
}

static Vec2 turned(Vec2 a, double angle) {
    return vec_step(vec_scale(cos(angle), a), -sin(angle), vec_right(a));
}

static TrackPoint locus_point(const Locus *locus, double s, double s_rate, double t) {
    const Probe probe = {{.s = s, .t = t}, {.s = s_rate, .t = 1}};
    const TrackPoint origin = pair_point(&locus->origin, &probe);
    if (locus->kind == LOCUS_FORMULA)
        return origin;
    const TrackPoint vector = pair_point(&locus->vector, &probe);
    const double scalar = expr_eval(locus->scalar, &probe.at),
                 rate = rate_of(locus->scalar, &probe);
    if (locus->kind == LOCUS_SPINE)
        return point_step(origin, scalar, rate, point_unit(vector));
    const double angle = scalar * M_PI / 180;
    const Vec2 arm = turned((Vec2){vector.x.x * cos(s), vector.x.y * sin(s)}, angle);
    const Vec2 growth =
        turned((Vec2){vector.velocity.x * cos(s), vector.velocity.y * sin(s)}, angle);
    return point_step(origin, 1, 0,
                      (TrackPoint){arm, vec_step(growth, -rate * M_PI / 180, vec_right(arm))});
}

static double end_parameter(const TrackEnd *end, double t) {
    return end->expr ? expr_eval(end->expr, &(ExprPoint){.t = t}) : end->s;
}

static TrackPoint end_point(const Track *self, int k, double t) {
    const TrackEnd *end = &self->end[k];
    const double rate = rate_of(end->expr, &(Probe){{.t = t}, {.t = 1}});
    TrackPoint point = locus_point(&end->locus, end_parameter(end, t), rate, t);
    point.x = vec_add(point.x, self->shift[k]);
    return point;
}

/* A line at one time: its point at s is `anchor` + (s - the track's anchor) `step`. */
typedef struct {
    TrackPoint anchor, step;
    double length; /* over the drawn one; negative if its ends have passed each other */
} Line;

static Line line_at(const Track *self, double t) {
    const TrackPoint start = end_point(self, 0, t);
    const TrackPoint span = point_step(end_point(self, 1, t), -1, 0, start);
    const Vec2 drawn = curve_derivative(&self->drawn, 0);
    const double size = vec_length(drawn), share = vec_dot(span.x, drawn) / (size * size);
    const bool keeps_direction =
        fabs(vec_cross(drawn, span.x)) <= in_line * size * size &&
        fabs(vec_cross(drawn, span.velocity)) <= in_line * size * vec_length(span.velocity) &&
        fabs(share + 1) > in_line;
    const TrackPoint anchor = point_step(start, self->anchor, 0, span);
    if (keeps_direction)
        return (Line){anchor, {drawn, {0, 0}}, share};
    return (Line){anchor, point_step((TrackPoint){.x = {0, 0}}, size, 0, point_unit(span)),
                  vec_length(span.x) / size};
}

TrackPoint track_point(const Track *self, double s, double t) {
    if (self->is_line) {
        const Line line = line_at(self, t);
        return point_step(line.anchor, s - self->anchor, 0, line.step);
    }
    TrackPoint point = locus_point(&self->end[0].locus, s, 0, t);
    const double share = (s - curve_start(&self->drawn)) / curve_range(&self->drawn);
    point.x =
        vec_add(point.x, vec_step(self->shift[0], share, vec_sub(self->shift[1], self->shift[0])));
    return point;
}

double track_end(const Track *self, int end, double t) {
    return self->is_line ? self->anchor + (end - self->anchor) * line_at(self, t).length
                         : end_parameter(&self->end[end], t);
}

Vec2 track_velocity(const Track *self, double s, double t) {
    if (self->is_line)
        return track_point(self, s, t).velocity;
    const double start = track_end(self, 0, t), end = track_end(self, 1, t);
    const double laps = self->drawn.closed ? floor((s - start) / (end - start)) : 0;
    return track_point(self, fmin(fmax(s - laps * (end - start), start), end), t).velocity;
}

int track_expressions(const Track *self, const Expr *list[MAX_TRACK_EXPRESSIONS]) {
    int count = 0;
    for (const TrackEnd *end = self->end; end < self->end + 2; end++) {
        const Locus *locus = &end->locus;
        const Expr *own[] = {locus->origin.x, locus->origin.y, locus->vector.x,
                             locus->vector.y, locus->scalar,   end->expr};
        for (size_t k = 0; k < sizeof own / sizeof *own; k++)
            list[count++] = own[k];
    }
    return count;
}

/* One of a few places that are spread unevenly along it, so that no symmetry hides a motion. */
static double sample_place(const Track *self, int k, double t) {
    const double start = track_end(self, 0, t);
    return start + (track_end(self, 1, t) - start) * pow((double)k / (PLACES - 1), 0.9);
}

static bool has_left(const Track *self, double t) {
    bool left = track_end(self, 0, t) != track_end(self, 0, 0) ||
                track_end(self, 1, t) != track_end(self, 1, 0);
    for (int k = 0; k < PLACES && !left; k++) {
        const double s = sample_place(self, k, 0);
        left = vec_distance(track_point(self, s, t).x, track_point(self, s, 0).x) != 0;
    }
    return left;
}

static bool ever_moves(const Track *self, double horizon) {
    const Expr *list[MAX_TRACK_EXPRESSIONS];
    bool may_move = false;
    for (int k = 0, count = track_expressions(self, list); k < count; k++) {
        if ((expr_uses(list[k]) & USES_TIME) && expr_is_thread_safe(list[k]))
            return true;
        may_move |= expr_uses(list[k]) & USES_TIME;
    }
    for (int k = 1; k <= WATCHED_TIMES && may_move && horizon > 0; k++)
        if (has_left(self, horizon * k / WATCHED_TIMES))
            return true;
    return false;
}

/* Whether an end of a line cannot travel along it. */
static bool stays(const Track *self, int k) {
    const TrackEnd *end = &self->end[k];
    const Vec2 along = curve_derivative(&self->drawn, 0);
    const unsigned uses = (along.x != 0 ? expr_uses(end->locus.origin.x) : 0) |
                          (along.y != 0 ? expr_uses(end->locus.origin.y) : 0) |
                          expr_uses(end->locus.vector.x) | expr_uses(end->locus.vector.y) |
                          expr_uses(end->locus.scalar) | expr_uses(end->expr);
    return !(uses & USES_TIME);
}

static double choose_anchor(const Track *self) {
    if (stays(self, 0) != stays(self, 1))
        return stays(self, 1);
    const Vec2 along = curve_derivative(&self->drawn, 0);
    double lead = 0, votes = 0;
    for (int i = 0; i < DECADES * TIMES_PER_DECADE; i++) {
        const double t = first_time * pow(10, (double)i / TIMES_PER_DECADE);
        const double first = fabs(vec_dot(along, end_point(self, 0, t).velocity));
        const double second = fabs(vec_dot(along, end_point(self, 1, t).velocity));
        const double vote = (first - second) / (first + second);
        lead += isfinite(vote) ? vote : 0;
        votes += isfinite(vote);
    }
    return fabs(lead) > clear_majority * votes ? lead > 0 : 0.5;
}

const Track *track_attach(Arena *arena, Track track, const Curve *drawn, double horizon) {
    track.drawn = *drawn;
    if (!ever_moves(&track, horizon))
        return NULL;
    for (int k = 0; k < 2 && !track.is_reparametrised; k++)
        track.shift[k] = vec_sub(curve_point(drawn, k ? curve_end(drawn) : curve_start(drawn)),
                                 end_point(&track, k, 0).x);
    track.anchor = track.is_line ? choose_anchor(&track) : 0;
    return COPY(arena, Track, &track, 1);
}

/* Name the first expression that has no value there. */
static Status refuse_point(const Track *self, double s, double t, Error *error) {
    const Expr *list[MAX_TRACK_EXPRESSIONS];
    const int count = track_expressions(self, list);
    for (int k = 0; k < count; k++) {
        const double own = self->is_line ? end_parameter(&self->end[2 * k / count], t) : s;
        TRY(expr_eval_finite(list[k], &(ExprPoint){.s = own, .t = t}, &(double){0}, error));
    }
    return FAIL_AT(error, self->source,
                   "this wall has no finite velocity at t = %g; give it a smooth motion", t);
}

typedef struct {
    const Track *track;
    double t;
} Moment;

static Status point_at_moment(const void *data, double s, Vec2 *x, Error *error) {
    const Moment *moment = data;
    *x = track_point(moment->track, s, moment->t).x;
    return isfinite(x->x + x->y) ? STATUS_OK : refuse_point(moment->track, s, moment->t, error);
}

static Status fit_formula(Arena *arena, const Track *self, double t, Curve *curve, Error *error) {
    const CurvePath path = {point_at_moment,
                            &(Moment){self, t},
                            {track_end(self, 0, t), track_end(self, 1, t)},
                            LEAST_SPANS,
                            self->source};
    Fit fit;
    TRY(curve_fit(arena, &path, &fit, error));
    if (!isnan(fit.jump_at) && self->end[0].locus.kind == LOCUS_FORMULA)
        return FAIL_AT(error, self->source,
                       "at t = %g the curve jumps at s = %g; make it continuous", t, fit.jump_at);
    *curve = fit.curve;
    curve->closed = self->drawn.closed;
    return STATUS_OK;
}

static Status trace_ellipse(Arena *arena, const Track *self, double t, Curve *curve, Error *error) {
    const Locus *locus = &self->end[0].locus;
    const Probe probe = {{.t = t}, {.t = 0}};
    const Vec2 radii = pair_point(&locus->vector, &probe).x;
    if (!(radii.x > 0 && radii.y > 0))
        return FAIL_AT(error, expr_source(radii.x > 0 ? locus->vector.y : locus->vector.x),
                       "a radius must stay positive, but is %g at t = %g",
                       radii.x > 0 ? radii.y : radii.x, t);
    *curve = curve_ellipse(arena, pair_point(&locus->origin, &probe).x, radii,
                           expr_eval(locus->scalar, &probe.at) * M_PI / 180);
    return STATUS_OK;
}

Status track_curve(Arena *arena, const Track *self, double t, Curve *curve, Error *error) {
    if (self->is_reparametrised)
        return FAIL_AT(
            error, self->source,
            "a curve that moves needs an s that runs along it at a finite speed; write an "
            "arc as cos(s) and sin(s), and not with sqrt");
    Vec2 ends[2];
    for (int k = 0; k < 2; k++)
        TRY(point_at_moment(&(Moment){self, t}, self->is_line ? k : track_end(self, k, t), &ends[k],
                            error));
    if (self->is_line)
        *curve = curve_line(arena, ends[0], ends[1]);
    else
        TRY((self->end[0].locus.kind == LOCUS_ELLIPSE ? trace_ellipse : fit_formula)(arena, self, t,
                                                                                     curve, error));
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}

/* How far the displacement between two times is from the trapezoidal rule's. */
static double unexplained(const Track *self, double s, double from, double to) {
    const TrackPoint first = track_point(self, s, from), last = track_point(self, s, to);
    return vec_distance(vec_sub(last.x, first.x),
                        vec_scale((to - from) / 2, vec_add(first.velocity, last.velocity)));
}

/* Halving an interval removes that distance unless there is a jump. */
Status track_check_continuity(const Track *self, double from, double to, double least,
                              Error *error) {
    for (int k = 0; k < PLACES; k++) {
        const double s = sample_place(self, k, from);
        double start = from, end = to, miss = unexplained(self, s, start, end);
        if (!isfinite(miss))
            return refuse_point(self, s, isfinite(unexplained(self, s, from, from)) ? to : from,
                                error);
        for (int halvings = 0; miss > least; halvings++) {
            if (halvings == MAX_HALVINGS)
                return FAIL_AT(error, self->source,
                               "this wall jumps at t = %g, which no fluid could follow; "
                               "make its position continuous in time",
                               end);
            const double middle = (start + end) / 2;
            const double early = unexplained(self, s, start, middle),
                         late = unexplained(self, s, middle, end);
            *(early > late ? &end : &start) = middle;
            miss = fmax(early, late);
        }
    }
    return STATUS_OK;
}
