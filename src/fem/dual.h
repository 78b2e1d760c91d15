/* Numbers that carry one derivative, by the complex step (Squire and Trapp 1998).
 *
 * The imaginary part is the change of the real part in some direction, times a number so small that
 * its square is lost. Complex arithmetic then differentiates exactly, with no cancellation. */
#pragma once

#include "base/axis.h"

#include <complex.h>

typedef double complex Dual;

typedef struct {
    Dual x, y;
} Dual2;

static const double dual_step = 0x1p-140;

static inline Dual dual(double value, double change) {
    return value + I * change;
}

/* Of a sum of squares. Where that is 0, the square of the step leaves it just below. */
static inline Dual dual_sqrt(Dual a) {
    const double root = creal(a) < 0 ? 0 : sqrt(creal(a));
    return dual(root, root > 0 ? cimag(a) / (2 * root) : 0);
}

static inline Dual dual_inverse(Dual a) {
    const double inverse = 1 / creal(a);
    return dual(inverse, -cimag(a) * inverse * inverse);
}

static inline Dual2 dual2(Vec2 a) {
    return (Dual2){a.x, a.y};
}

static inline Vec2 dual2_value(Dual2 a) {
    return (Vec2){creal(a.x), creal(a.y)};
}

static inline Vec2 dual2_change(Dual2 a) {
    return (Vec2){cimag(a.x), cimag(a.y)};
}

static inline Dual2 dual2_sub(Dual2 a, Dual2 b) {
    return (Dual2){a.x - b.x, a.y - b.y};
}

static inline Dual2 dual2_scale(Dual factor, Dual2 a) {
    return (Dual2){factor * a.x, factor * a.y};
}

/* a + factor b */
static inline Dual2 dual2_step(Dual2 a, Dual factor, Dual2 b) {
    return (Dual2){a.x + factor * b.x, a.y + factor * b.y};
}

static inline Dual dual2_dot(Dual2 a, Dual2 b) {
    return a.x * b.x + a.y * b.y;
}

/* What a point weighs: its distance from the axis, or 1 in the plane. */
static inline Dual dual_radius(Axis axis, Dual2 at) {
    return axis == AXIS_NONE ? 1 : axis == AXIS_X ? at.y : at.x;
}
