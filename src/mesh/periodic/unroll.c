#include "mesh/periodic/unroll.h"

#include "mesh/extension.h"

#include <stdlib.h>
#include <string.h>

static const double SMOOTH = 1e-6; /* radians; a wall that turns by more at a seam has a corner */
static const double SLIVER = 1e-9; /* of a span */

enum { HOPS = 2 }; /* each way; windows stay within half a period of the drawn one */

typedef struct {
    Arena *arena;
    const Layout *drawing;
    Vec2 period;
    const Piece *first;
    Curve curve;
    int capacity;
    double lap;
    bool hopped;
} Roller;

Curve curve_shifted(Arena *arena, const Curve *curve, Vec2 shift) {
    Curve copy = curve_copy(arena, curve);
    for (int i = 0; copy.spans && i < copy.span_count; i++)
        copy.spans[i].term[0] = vec_add(copy.spans[i].term[0], shift);
    return copy;
}

static Vec2 heading(const Piece *piece, int end) {
    return vec_scale(extension_sense(piece, 1), curve_derivative(&piece->curve, piece->s[end]));
}

int wall_beyond_seam(const Layout *drawing, Vec2 period, const Piece *wall, int end, int *laps) {
    const Vec2 at = curve_point(&wall->curve, wall->s[end]);
    for (int i = 0; i < 2 * drawing->piece_count; i++) {
        const Piece *other = &drawing->pieces[i / 2];
        *laps = i % 2 ? 1 : -1;
        const Vec2 start = vec_step(curve_point(&other->curve, other->s[!end]), *laps, period);
        if (other->boundary == wall->boundary && other->curve.straight == wall->curve.straight &&
            vec_distance(start, at) < SEAM_TOLERANCE * vec_length(period) &&
            angle_between(heading(wall, end), heading(other, !end)) < SMOOTH)
            return i / 2;
    }
    return NONE;
}

static bool have_one_curve(const Piece *a, const Piece *b) {
    return a->curve.span_count == b->curve.span_count &&
           memcmp((const char *)a->curve.spans, (const char *)b->curve.spans,
                  (size_t)a->curve.span_count * sizeof(CurveSpan)) == 0;
}

/* The last of the pieces into which other outlines have cut a curve, going one way. */
static const Piece *last_part(const Layout *drawing, const Piece *piece, int end) {
    for (const Piece *next = drawing->pieces; next < drawing->pieces + drawing->piece_count; next++)
        if (next->s[!end] == piece->s[end] && have_one_curve(piece, next) &&
            extension_sense(next, end) == extension_sense(piece, end))
            return last_part(drawing, next, end);
    return piece;
}

/* The same polynomial in w, where z = middle + half w, by Horner's rule. */
static void substitute(const Vec2 *term, double middle, double half, Vec2 *result) {
    for (int i = CURVE_TERMS - 1; i >= 0; i--) {
        for (int j = CURVE_TERMS - 1; j > 0; j--)
            result[j] = vec_step(vec_scale(middle, result[j]), half, result[j - 1]);
        result[0] = vec_step(term[i], middle, result[0]);
    }
}

/* A stretch of a drawn curve, whose parameter s becomes start + sense (s - from). */
typedef struct {
    const Curve *curve;
    double from, to, start, sense;
    int laps;
} Leg;

static void add_leg(Roller *self, const Leg *leg) {
    for (int i = 0; i < leg->curve->span_count; i++) {
        const CurveSpan *span = &leg->curve->spans[i];
        const double low = fmax(span->s[0], fmin(leg->from, leg->to));
        const double high = fmin(span->s[1], fmax(leg->from, leg->to));
        const double width = span->s[1] - span->s[0];
        if (high - low < SLIVER * width ||
            !RESERVE(self->arena, self->curve.spans, self->capacity, self->curve.span_count + 1))
            continue;
        CurveSpan *part = &self->curve.spans[self->curve.span_count++];
        *part = (CurveSpan){0};
        part->s[leg->sense < 0] = leg->start + leg->sense * (low - leg->from);
        part->s[leg->sense > 0] = leg->start + leg->sense * (high - leg->from);
        substitute(span->term, (low + high - span->s[0] - span->s[1]) / width,
                   leg->sense * (high - low) / width, part->term);
        part->term[0] = vec_step(part->term[0], leg->laps, self->period);
    }
}

/* From the start of the first piece, toward one end of it and beyond. */
static void roll(Roller *self, int end) {
    const Piece *piece = self->first;
    Leg leg = {&piece->curve, piece->s[0], 0, piece->s[0], 1, 0};
    for (int hop = 0;; hop++) {
        const Piece *last = last_part(self->drawing, piece, end);
        int laps = 0;
        const int next = wall_beyond_seam(self->drawing, self->period, last, end, &laps);
        if (next != NONE)
            leg.to = last->s[end];
        else
            leg.to = extension_sense(last, end) > 0 ? curve_end(leg.curve) : curve_start(leg.curve);
        add_leg(self, &leg);
        if (next == NONE || hop == HOPS)
            return;
        self->hopped = true;
        piece = &self->drawing->pieces[next];
        leg = (Leg){.curve = &piece->curve,
                    .from = piece->s[!end],
                    .start = leg.start + leg.sense * (leg.to - leg.from),
                    .sense = extension_sense(piece, 1) * extension_sense(self->first, 1),
                    .laps = leg.laps + laps};
        if (have_one_curve(piece, self->first) &&
            last_part(self->drawing, piece, end) == last_part(self->drawing, self->first, end))
            self->lap = (leg.start - leg.from) / leg.laps;
    }
}

static int compare_spans(const void *a, const void *b) {
    const CurveSpan *first = a, *second = b;
    return (first->s[0] > second->s[0]) - (first->s[0] < second->s[0]);
}

Unrolled wall_unroll(Arena *arena, const Layout *drawing, Vec2 period, int piece) {
    if (piece == NONE || piece >= drawing->piece_count)
        return (Unrolled){0};
    const Curve *drawn = &drawing->pieces[piece].curve;
    Roller roller = {arena, drawing, period, &drawing->pieces[piece], {0}, 0, 0, false};
    for (int end = 0; end < 2 && !drawn->closed; end++)
        roll(&roller, end);
    if (!roller.hopped || arena->failed)
        return (Unrolled){0};
    if (drawn->straight) /* a line goes on by itself */
        return (Unrolled){*drawn, roller.lap};
    CurveSpan *spans = roller.curve.spans;
    qsort(spans, (size_t)roller.curve.span_count, sizeof *spans, compare_spans);
    for (int i = 1; i < roller.curve.span_count; i++)
        spans[i].s[0] = spans[i - 1].s[1];
    return (Unrolled){roller.curve, roller.lap};
}
