/* The contact angle enters by its cosine, which near 0 and pi no longer tells where the end should
 * be: the least viscous force, or error, closes the wedge. There the geometry takes over. A flow
 * within the last edge turns its tangent away from the wall, and so moves the end to where the
 * surface comes down on it, as when a drop rolls. That keeps the volume and puts no force on the
 * fluid. */
#include "physics/wedge.h"

/* The flow sets in as the sine of the angle falls below that of any line at rest. Its gain is
 * enough to stop the wedge on the way; ten times as much makes the equations stiff, and the steps
 * short. */
static const double onset = 0.8 * THINNEST_WEDGE, gain = 3;

Dual wedge_opening_flow(const BoundaryPoint *end, int side, Dual2 wall, Dual capillary_speed) {
    const double sense = side ? -1 : 1;
    const Dual sine =
        sense * dual2_dot(end->tangent, (Dual2){-wall.y, wall.x}) * dual_inverse(end->length);
    const Dual deficit = onset - sine;
    if (creal(deficit) <= 0)
        return 0;
    const bool is_acute = creal(dual2_dot(end->tangent, wall)) < 0;
    const Dual speed = dual_sqrt(capillary_speed * capillary_speed + dual2_dot(end->u, end->u));
    return (is_acute ? sense : -sense) * gain * deficit * deficit / onset * speed * end->length *
           end->radius;
}
