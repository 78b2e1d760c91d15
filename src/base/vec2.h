/* Points and vectors of the plane. */
#pragma once

#include <math.h>

typedef struct {
    double x, y;
} Vec2;

static inline Vec2 vec_add(Vec2 a, Vec2 b) {
    return (Vec2){a.x + b.x, a.y + b.y};
}

static inline Vec2 vec_sub(Vec2 a, Vec2 b) {
    return (Vec2){a.x - b.x, a.y - b.y};
}

static inline Vec2 vec_scale(double factor, Vec2 a) {
    return (Vec2){factor * a.x, factor * a.y};
}

/* a + factor b */
static inline Vec2 vec_step(Vec2 a, double factor, Vec2 b) {
    return (Vec2){a.x + factor * b.x, a.y + factor * b.y};
}

static inline double vec_dot(Vec2 a, Vec2 b) {
    return a.x * b.x + a.y * b.y;
}

static inline double vec_cross(Vec2 a, Vec2 b) {
    return a.x * b.y - a.y * b.x;
}

static inline double vec_length(Vec2 a) {
    return sqrt(vec_dot(a, a));
}

static inline double vec_distance(Vec2 a, Vec2 b) {
    return vec_length(vec_sub(a, b));
}

static inline Vec2 vec_unit(Vec2 a) {
    return vec_scale(1 / vec_length(a), a);
}

/* Turned clockwise: the outward normal of a tangent that has the fluid on its left. */
static inline Vec2 vec_right(Vec2 a) {
    return (Vec2){a.y, -a.x};
}
