#include "simulation/stages/forcing.h"

#include "geometry/track.h"

enum { SAMPLES = 20000, POINTS = 3 }; /* over a stage, and along each piece of the layout */
static const double stray = 0.02;     /* of an input's range over the stage */
static const double rounding = 1e-12; /* an input whose range is this share of it is constant */
static const double off_centre = 0.4; /* so that no point is at a node of a symmetric profile */

/* A step across a jump misplaces it by up to its own length: this share of the samples' spacing. */
static const double sharpest = 1e-3;

typedef struct Signal {
    const Expr *expr;
    Vec2 at;
    double s, range;
} Signal;

static double signal_at(const Signal *signal, double t) {
    return expr_eval(signal->expr,
                     &(ExprPoint){.x = signal->at.x, .y = signal->at.y, .s = signal->s, .t = t});
}

/* A table has its extremes at its rows, so those between two samples are looked at too. This gives
 * the next one, or else `until`. */
static double next_look(const Forcing *self, const Signal *signal, double t, double until) {
    const ExprPoint after = {.x = signal->at.x,
                             .y = signal->at.y,
                             .s = signal->s,
                             .t = nextafter(t + sharpest * self->spacing, INFINITY)};
    return fmin(until, expr_next_row(signal->expr, &after));
}

static void add_signal(Forcing *self, const Expr *expr, Vec2 at, double s) {
    if (!(expr_uses(expr) & USES_TIME))
        return;
    for (int i = 0; i < self->count && !(expr_uses(expr) & (USES_POSITION | USES_CURVE)); i++)
        if (self->signals[i].expr == expr)
            return;
    Signal signal = {expr, at, s, 0};
    double low = INFINITY, high = -INFINITY;
    double t = self->start;
    for (int k = 0; k <= SAMPLES;) {
        const double sample = self->start + k * self->spacing;
        t = next_look(self, &signal, t, sample);
        k += t == sample;
        const double value = signal_at(&signal, t);
        low = isfinite(value) ? fmin(low, value) : low;
        high = isfinite(value) ? fmax(high, value) : high;
    }
    signal.range = high - low;
    if (signal.range > rounding * fabs(high) &&
        RESERVE(&self->arena, self->signals, self->capacity, self->count + 1))
        self->signals[self->count++] = signal;
}

static void add_condition(Forcing *self, const Condition *condition, Vec2 at) {
    for (int i = 0; i < condition->input_count; i++)
        add_signal(self, condition->inputs[i], at, 0);
}

/* The two ends of a curve have the same expressions, so those of the second are left out. */
static void add_track(Forcing *self, const Piece *piece) {
    enum { PLACES = 8 };
    const Expr *list[MAX_TRACK_EXPRESSIONS];
    const int count = piece->track ? track_expressions(piece->track, list) : 0;
    for (int i = 0; i < count; i++) {
        const bool along = (expr_uses(list[i]) & USES_CURVE) && !piece->track->is_line;
        for (int k = 0; k < (along ? PLACES : 1) && !(along && 2 * i >= count); k++)
            add_signal(self, list[i], (Vec2){0, 0},
                       piece->s[0] + (k + off_centre) / PLACES * (piece->s[1] - piece->s[0]));
    }
}

static void add_scalar(Forcing *self, const Scalar *scalar, const Layout *layout,
                       const Piece *piece, Vec2 at) {
    if (piece->boundary != NONE) {
        add_signal(self, scalar->conditions[piece->boundary].value, at, 0);
        add_signal(self, scalar->conditions[piece->boundary].flux, at, 0);
    }
    for (int side = LEFT; side <= (scalar->on_surfaces ? LEFT : RIGHT); side++) {
        const int k =
            scalar->on_surfaces ? piece->boundary : layout_fluid(layout, piece->region[side]);
        if (k == NONE)
            continue;
        add_signal(self, scalar->media[k].source, at, 0);
        add_signal(self, scalar->media[k].diffusivity, at, 0);
    }
}

static Vec2 point_along(const Piece *piece, double share) {
    return curve_point(&piece->curve, piece->s[0] + share * (piece->s[1] - piece->s[0]));
}

Status forcing_prepare(Forcing *self, const Problem *problem, const Layout *layout, double start,
                       double until, Error *error) {
    if (self->ready)
        return STATUS_OK;
    arena_release(&self->arena);
    *self = (Forcing){.start = start, .spacing = (until - start) / SAMPLES};
    Vec2 middle = {0, 0};
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        for (int k = 0; k < POINTS; k++)
            add_condition(self, piece_condition(problem, piece),
                          point_along(piece, (k + off_centre) / POINTS));
        for (int i = 0; i < POINTS * problem->scalar_count; i++)
            add_scalar(self, &problem->scalars[i / POINTS], layout, piece,
                       point_along(piece, (i % POINTS + off_centre) / POINTS));
        add_track(self, piece);
        middle = vec_step(middle, 1.0 / layout->piece_count, point_along(piece, off_centre));
    }
    for (int c = 0; c < 2; c++) {
        add_signal(self, problem->body_force[c], middle, 0);
        add_signal(self, problem->gravity[c], middle, 0);
        add_signal(self, problem->body_force[c],
                   vec_scale(0.5, vec_add(middle, layout->corners[0])), 0);
    }
    self->ready = !self->arena.failed;
    return self->ready ? STATUS_OK : FAIL_MEMORY(error);
}

static bool strays(const Forcing *self, const Signal *signal, double from, double to) {
    const double first = signal_at(signal, from),
                 slope = (signal_at(signal, to) - first) / (to - from);
    const int count = 4 + (int)((to - from) / self->spacing);
    double t = from;
    for (int k = 1; k <= count;) {
        const double sample = from + k * (to - from) / count;
        t = next_look(self, signal, t, sample);
        k += t == sample;
        if (fabs(signal_at(signal, t) - first - slope * (t - from)) > stray * signal->range)
            return true;
    }
    return false;
}

double forcing_limit(const Forcing *self, double from, double to) {
    for (int i = 0; i < self->count; i++)
        while (to - from > sharpest * self->spacing && strays(self, &self->signals[i], from, to))
            to = (from + to) / 2;
    return to;
}
