/* A penalised spline: the coefficients c of K equal cubic B-splines minimise
 *
 *     (K/N) sum |x(s_i) - p_i|^2 + PENALTY sum |c[k+3] - 3 c[k+2] + 3 c[k+1] - c[k]|^2
 *
 * over the N points p. That damps a wave of w radians per span by 1/(1 + PENALTY w^6), so K alone
 * sets the smoothness. Third differences, unlike second ones, do not flatten a curve's ends. */
#include "geometry/smoothing.h"

#include "geometry/fit.h"

#include <string.h>

enum {
    ORDER = 4,            /* the B-splines that meet in a span */
    BAND = 2 * ORDER - 1, /* the diagonal and those below it, once a closed curve is folded */
    FEWEST_OPEN_SPANS = 4,
    FEWEST_CLOSED_SPANS = 32, /* these shrink a circle by 0.4% */
    SPANS_PER_POINT = 16,     /* with more there is no smoothing left */
    MOST_SPANS = 200000,
    FITS = 3 /* each from the parameters that the last has found */
};

static const double PENALTY = 64; /* halves a wave of 4 pi spans */
static const double END_WEIGHT = 1e8;
static const double GROWTH = 1.15; /* of K in the search */

/* The smoothest curve in the tolerance uses it all up to cut bends. Half as many spans again cut
 * them 1.5^6 = 11 times less, and let little more noise through. */
static const double MARGIN = 1.5;

typedef struct {
    const Vec2 *points;
    int count; /* the last point of a closed curve repeats the first */
    bool closed;
    int span_count, size;
    double *s;            /* for each point, in spans */
    double (*band)[BAND]; /* entry (i, i - k) of the normal equations, then of their factor */
    Vec2 *c;              /* their right side, then the coefficients less the first point */
    Curve curve;
} Smoother;

/* Counting from both ends in turn keeps the matrix of a closed curve banded. */
static int row_of(const Smoother *self, int spline) {
    const int k = spline % self->size;
    return 2 * k < self->size ? 2 * k : 2 * (self->size - k) - 1;
}

/* Ask that a combination of four coefficients in a row be the target. */
static void add_equation(const Smoother *self, int first, const double factor[ORDER], Vec2 target,
                         double weight) {
    for (int a = 0; a < ORDER; a++) {
        const int row = row_of(self, first + a);
        self->c[row] = vec_step(self->c[row], weight * factor[a], target);
        for (int b = 0; b < ORDER; b++) {
            const int column = row_of(self, first + b);
            if (column <= row)
                self->band[row][row - column] += weight * factor[a] * factor[b];
        }
    }
}

static void add_point(const Smoother *self, int index, double weight) {
    const double s = fmin(fmax(self->s[index], 0), self->span_count);
    const int span = (int)fmin(s, self->span_count - 1);
    const double z = s - span, w = 1 - z;
    const double basis[ORDER] = {w * w * w / 6, (4 - 3 * z * z * (1 + w)) / 6,
                                 (4 - 3 * w * w * (1 + z)) / 6, z * z * z / 6};
    add_equation(self, span, basis, vec_sub(self->points[index], self->points[0]), weight);
}

static void assemble(const Smoother *self) {
    static const double third_difference[ORDER] = {-1, 3, -3, 1};
    memset(self->band, 0, (size_t)self->size * sizeof *self->band);
    memset(self->c, 0, (size_t)self->size * sizeof *self->c);
    for (int span = 0; span < self->span_count; span++)
        add_equation(self, span, third_difference, (Vec2){0, 0}, PENALTY);
    const int last = self->count - 1;
    for (int k = 0; k < last + !self->closed; k++) {
        const bool is_end = !self->closed && (k == 0 || k == last);
        add_point(self, k, is_end ? END_WEIGHT : (double)self->span_count / last);
    }
}

/* Cholesky's method. */
static void solve(const Smoother *self) {
    double(*band)[BAND] = self->band;
    Vec2 *c = self->c;
    for (int i = 0; i < self->size; i++) {
        const int first = i < BAND ? 0 : i - BAND + 1;
        for (int j = first; j <= i; j++) {
            double sum = band[i][i - j];
            for (int k = first; k < j; k++)
                sum -= band[i][i - k] * band[j][j - k];
            band[i][i - j] = j < i ? sum / band[j][0] : sqrt(sum);
            c[i] = j < i ? vec_step(c[i], -band[i][i - j], c[j]) : vec_scale(1 / band[i][0], c[i]);
        }
    }
    for (int i = self->size - 1; i >= 0; i--) {
        c[i] = vec_scale(1 / band[i][0], c[i]);
        for (int k = 1; k < BAND && k <= i; k++)
            c[i - k] = vec_step(c[i - k], -band[i][k], c[i]);
    }
}

static void make_spans(const Smoother *self) {
    /* The B-splines in powers of z from -1 to 1, times 48. */
    static const double powers[ORDER][ORDER] = {
        {1, -3, 3, -1}, {23, -15, -3, 3}, {23, 15, -3, -3}, {1, 3, 3, 1}};
    for (int k = 0; k < self->span_count; k++) {
        CurveSpan span = {.s = {k, k + 1}};
        for (int a = 0; a < ORDER; a++)
            for (int n = 0; n < ORDER; n++)
                span.term[n] =
                    vec_step(span.term[n], powers[a][n] / 48, self->c[row_of(self, k + a)]);
        span.term[0] = vec_add(span.term[0], self->points[0]);
        self->curve.spans[k] = span;
    }
}

/* Noise lengthens the chords, so once there is a curve, only their parts along it count. False if
 * the curve is too far from the points for that. */
static bool place_points(const Smoother *self, bool has_curve) {
    double *s = self->s;
    double before = 0;
    for (int k = 1; k < self->count; k++) {
        const Vec2 chord = vec_sub(self->points[k], self->points[k - 1]);
        const Vec2 along = has_curve ? curve_derivative(&self->curve, (before + s[k]) / 2) : chord;
        before = s[k];
        s[k] = s[k - 1] + vec_dot(chord, vec_unit(along));
    }
    const double length = s[self->count - 1];
    for (int k = 1; k < self->count; k++)
        s[k] = s[k] / length * self->span_count;
    return length > 0;
}

static bool passes_near(const Smoother *self, int index, double tolerance) {
    const Vec2 point = self->points[index];
    double s = self->s[index];
    if (!(vec_distance(curve_point(&self->curve, s), point) <= tolerance))
        s = curve_project(&self->curve, point, s);
    s = self->closed ? s : fmin(fmax(s, 0), self->span_count);
    return vec_distance(curve_point(&self->curve, s), point) <= tolerance;
}

static bool fit(Smoother *self, double tolerance) {
    for (int k = 0; k < FITS; k++) {
        if (!place_points(self, k > 0))
            return false;
        assemble(self);
        solve(self);
        make_spans(self);
    }
    Curve *curve = &self->curve;
    if (!self->closed)
        curve_move_ends(
            curve, vec_sub(self->points[0], curve_point(curve, 0)),
            vec_sub(self->points[self->count - 1], curve_point(curve, self->span_count)));
    for (int k = 0; k < self->count; k++)
        if (!passes_near(self, k, tolerance))
            return false;
    return true;
}

/* Whether so many spans keep the tolerance. If so they become the result. */
static bool try_spans(Arena *arena, Smoother self, int span_count, double tolerance,
                      Curve *result) {
    Arena scratch = {0};
    self.span_count = span_count;
    self.size = span_count + (self.closed ? 0 : ORDER - 1);
    self.s = NEW(&scratch, double, self.count);
    self.band = arena_alloc(&scratch, (size_t)self.size, sizeof *self.band);
    self.c = NEW(&scratch, Vec2, self.size);
    self.curve = (Curve){span_count, NEW(&scratch, CurveSpan, span_count), .closed = self.closed};
    const bool fits = !scratch.failed && fit(&self, tolerance);
    if (fits)
        *result = curve_copy(arena, &self.curve);
    arena->failed |= scratch.failed;
    arena_release(&scratch);
    return fits;
}

Curve curve_smoothed(Arena *arena, const Vec2 *points, int count, bool closed, double tolerance) {
    const Smoother self = {.points = points, .count = count, .closed = closed};
    const double most = count > ORDER ? fmin((double)SPANS_PER_POINT * count, MOST_SPANS) : 0;
    Curve curve = {0};
    for (int spans = closed ? FEWEST_CLOSED_SPANS : FEWEST_OPEN_SPANS;
         spans <= most && !arena->failed; spans = (int)ceil(GROWTH * spans))
        if (try_spans(arena, self, spans, tolerance, &curve)) {
            (void)try_spans(arena, self, (int)ceil(MARGIN * spans), tolerance, &curve);
            return curve;
        }
    return curve_spline(arena, points, count, closed);
}
