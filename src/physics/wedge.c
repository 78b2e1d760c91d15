/* The contact angle enters by its cosine, which near 0 and pi no longer tells where the end should
 * be: the least viscous force, or error, closes the wedge. There the geometry takes over. A flow
 * within the last edge turns its tangent away from the wall, and so moves the end to where the
 * surface comes down on it. That keeps the volume and puts no force on the fluid. */
#include "physics/wedge.h"

/* A flow that sets in as the sine of the angle falls below `onset`. Its gain is enough to stop the
 * wedge halfway; much more makes the equations stiff, and the steps short. */
typedef struct {
    double onset, gain;
} Barrier;

/* Tension holds any wedge, but only within the angles that no line at rest has. */
static const Barrier capillary = {0.8 * THINNEST_WEDGE, 3};

/* Fluid that advances at nearly pi rolls onto the wall, faster than so thin a margin can follow.
 * This flow goes with the line's speed, so it too leaves a state of rest alone. */
static const Barrier rolling = {5 * M_PI / 180, 10};

static Dual push(Barrier barrier, Dual sine) {
    const Dual deficit = barrier.onset - sine;
    return creal(deficit) > 0 ? barrier.gain * deficit * deficit / barrier.onset : 0;
}

Dual wedge_opening_flow(const RimPoint *end, int side, Dual2 wall, Dual advance,
                        Dual capillary_speed) {
    const double sense = side ? -1 : 1;
    const Dual sine =
        sense * dual2_dot(end->tangent, (Dual2){-wall.y, wall.x}) * dual_inverse(end->length);
    const bool is_acute = creal(dual2_dot(end->tangent, wall)) < 0;
    Dual speed = capillary_speed * push(capillary, sine);
    if (!is_acute && creal(advance) > 0)
        speed += advance * push(rolling, sine);
    return (is_acute ? sense : -sense) * speed * end->length * end->radius;
}
