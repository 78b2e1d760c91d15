/* One period of a plane that repeats itself in one direction or two. */
#pragma once

#include "base/vec2.h"

/* A point has a phase along each period, which runs from 0 to 1 across the window. A zeroed window
 * is the whole plane. */
typedef struct {
    int count;
    Vec2 period[2];
    Vec2 gradient[2]; /* of each phase */
    double low[2];    /* gradient.x where it is 0 */
} Window;

#define PHASE_ROUNDING 1e-9

static inline double window_phase(const Window *self, int k, Vec2 x) {
    return vec_dot(self->gradient[k], x) - self->low[k];
}

/* The image of a point in the window. One that is there already keeps its bits. */
static inline Vec2 window_wrap(const Window *self, Vec2 x) {
    for (int k = 0; k < self->count; k++) {
        const double phase = window_phase(self, k, x);
        if (phase < -PHASE_ROUNDING || phase > 1 + PHASE_ROUNDING)
            x = vec_step(x, -floor(phase), self->period[k]);
    }
    return x;
}

/* The sum of whole periods that is nearest to a vector. */
static inline Vec2 window_round(const Window *self, Vec2 vector) {
    Vec2 sum = {0, 0};
    for (int k = 0; k < self->count; k++)
        sum = vec_step(sum, round(vec_dot(self->gradient[k], vector)), self->period[k]);
    return sum;
}

/* From a point to the nearest image of another. */
static inline double window_distance(const Window *self, Vec2 a, Vec2 b) {
    return vec_distance(vec_sub(a, b), window_round(self, vec_sub(a, b)));
}
