/* Boxes with sides along the axes, and a tree that finds those which meet a given one. */
#pragma once

#include "base/arena.h"
#include "base/vec2.h"

#include <float.h>

typedef struct {
    Vec2 low, high;
} Box;

static inline Box box_empty(void) {
    return (Box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

static inline Box box_join(Box a, Box b) {
    return (Box){{fmin(a.low.x, b.low.x), fmin(a.low.y, b.low.y)},
                 {fmax(a.high.x, b.high.x), fmax(a.high.y, b.high.y)}};
}

static inline Box box_add(Box box, Vec2 point) {
    return box_join(box, (Box){point, point});
}

static inline Box box_widen(Box box, double margin) {
    return (Box){{box.low.x - margin, box.low.y - margin},
                 {box.high.x + margin, box.high.y + margin}};
}

static inline double box_size(Box box) {
    return vec_distance(box.low, box.high);
}

/* A share of the box's size, plus the rounding of its coordinates. */
static inline double box_tolerance(Box box, double share) {
    return share * box_size(box) +
           16 * DBL_EPSILON * fmax(vec_length(box.low), vec_length(box.high));
}

/* For boxes that are listed along curves, so that runs of them are compact. */
typedef struct {
    int leaves; /* a power of 2; node k has children 2 k and 2 k + 1 */
    Box *nodes;
} BoxIndex;

/* A lack of memory is reported through the arena. */
BoxIndex box_index(Arena *arena, const Box *boxes, int count);

/* The first box from `start` on that meets `query`, or -1. */
int box_index_next(const BoxIndex *tree, Box query, int start);

static inline Vec2 box_sides(Box box) {
    return vec_sub(box.high, box.low);
}
