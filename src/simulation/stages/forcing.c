#include "simulation/stages/forcing.h"

enum { SAMPLES = 20000, POINTS = 3 }; /* over a stage, and along each piece of the layout */
static const double stray = 0.02;     /* of an input's range over the stage */

/* A step across a jump misplaces it by up to its own length: this share of the samples' spacing. */
static const double sharpest = 1e-3;

typedef struct Signal {
    const Expr *expr;
    Vec2 at;
    double range;
} Signal;

static double signal_at(const Signal *signal, double t) {
    return expr_eval(signal->expr, &(ExprPoint){.x = signal->at.x, .y = signal->at.y, .t = t});
}

/* A table has its extremes at its rows, so those between two samples are looked at too. This gives
 * the next one, or else `until`. */
static double next_look(const Forcing *self, const Signal *signal, double t, double until) {
    const ExprPoint after = {.x = signal->at.x,
                             .y = signal->at.y,
                             .t = nextafter(t + sharpest * self->spacing, INFINITY)};
    return fmin(until, expr_next_row(signal->expr, &after));
}

static void add_signal(Forcing *self, const Expr *expr, Vec2 at) {
    if (!(expr_uses(expr) & USES_TIME))
        return;
    for (int i = 0; i < self->count && !(expr_uses(expr) & USES_POSITION); i++)
        if (self->signals[i].expr == expr)
            return;
    Signal signal = {expr, at, 0};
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
    if (signal.range > 1e-12 * fabs(high) &&
        RESERVE(&self->arena, self->signals, self->capacity, self->count + 1))
        self->signals[self->count++] = signal;
}

static void add_condition(Forcing *self, const Condition *condition, Vec2 at) {
    for (int i = 0; i < condition->input_count; i++)
        add_signal(self, condition->inputs[i], at);
}

static Vec2 point_along(const Piece *piece, double share) {
    return curve_point(&piece->curve, piece->s[0] + share * (piece->s[1] - piece->s[0]));
}

Status forcing_prepare(Forcing *self, const Case *spec, double start, double until, Error *error) {
    if (self->ready)
        return STATUS_OK;
    const Layout *layout = &spec->layout;
    arena_release(&self->arena);
    *self = (Forcing){.start = start, .spacing = (until - start) / SAMPLES};
    Vec2 middle = {0, 0};
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        for (int k = 0; k < POINTS; k++)
            add_condition(self, piece_condition(&spec->problem, piece),
                          point_along(piece, (k + 0.4) / POINTS));
        middle = vec_step(middle, 1.0 / layout->piece_count, point_along(piece, 0.4));
    }
    for (int c = 0; c < 2; c++) {
        add_signal(self, spec->problem.body_force[c], middle);
        add_signal(self, spec->problem.body_force[c],
                   vec_scale(0.5, vec_add(middle, layout->corners[0])));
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
