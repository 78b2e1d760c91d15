/* Steffen's (1990) cubic: the slope at a row is that of the parabola through it and its neighbours,
 * limited so that the curve is monotone between any two rows. So it has a continuous slope, and
 * never overshoots. */
#include "base/waveform.h"

#include <math.h>

typedef struct {
    double width, slope;
} Chord;

static double span_of(const Waveform *self) {
    return self->rows[self->count - 1].x - self->rows[0].x;
}

/* From row k to the next. They go round, from the last to the first. */
static Chord chord_of(const Waveform *self, int k) {
    const Vec2 *row = &self->rows[(k + self->count - 1) % (self->count - 1)];
    return (Chord){row[1].x - row[0].x, (row[1].y - row[0].y) / (row[1].x - row[0].x)};
}

/* A cubic is monotone if its slopes at both ends lie between 0 and twice that of its chord. */
static double limit(double slope, Chord chord) {
    return fmin(fmax(slope, fmin(0, 2 * chord.slope)), fmax(0, 2 * chord.slope));
}

static double end_slope(Chord last, Chord inner) {
    return limit(last.slope + (last.slope - inner.slope) * last.width / (last.width + inner.width),
                 last);
}

static double slope_at_row(const Waveform *self, int k) {
    if (!self->repeats && k == 0)
        return end_slope(chord_of(self, 0), chord_of(self, 1));
    if (!self->repeats && k == self->count - 1)
        return end_slope(chord_of(self, k - 1), chord_of(self, k - 2));
    const Chord before = chord_of(self, k - 1), after = chord_of(self, k);
    const double parabola =
        (before.slope * after.width + after.slope * before.width) / (before.width + after.width);
    return limit(limit(parabola, before), after);
}

static double wrap(const Waveform *self, double x) {
    const double first = self->rows[0].x, span = span_of(self);
    return self->repeats ? fmin(fmax(x - span * floor((x - first) / span), first),
                                self->rows[self->count - 1].x)
                         : x;
}

/* The last row that is not after x, but neither the table's last nor one before its first. */
static int row_before(const Waveform *self, double x) {
    int low = 0, high = self->count - 1;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(self->rows[middle].x <= x ? &low : &high) = middle;
    }
    return low;
}

/* The value and the slope. */
static Vec2 interpolate(const Waveform *self, double x) {
    if (isnan(x))
        return (Vec2){x, x};
    x = wrap(self, x);
    const int k = row_before(self, x);
    const Vec2 *row = &self->rows[k];
    if (x < row[0].x || x > row[1].x)
        return (Vec2){row[x > row[1].x].y, 0};
    const Chord chord = chord_of(self, k);
    const double z = (x - row[0].x) / chord.width;
    const double start = self->is_linear ? 0 : slope_at_row(self, k) - chord.slope;
    const double end = self->is_linear ? 0 : slope_at_row(self, k + 1) - chord.slope;
    const double bulge = start * (1 - z) - end * z;
    return (Vec2){row[0].y + z * (row[1].y - row[0].y) + chord.width * z * (1 - z) * bulge,
                  chord.slope + (1 - 2 * z) * bulge - z * (1 - z) * (start + end)};
}

double waveform_value(const Waveform *self, double x) {
    return interpolate(self, x).x;
}

double waveform_slope(const Waveform *self, double x) {
    return interpolate(self, x).y;
}

double waveform_next_row(const Waveform *self, double x, int sense) {
    x = wrap(self, x);
    const int before = row_before(self, x);
    for (int k = before + (sense < 0); k >= 0 && k < self->count; k += sense)
        if (sense * (self->rows[k].x - x) > 0)
            return sense * (self->rows[k].x - x);
    return self->repeats ? chord_of(self, sense < 0 ? -1 : 0).width : INFINITY;
}
