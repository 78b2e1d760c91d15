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

/* A line that rolls moves at the speed of the surface over the sine, so in a wedge so thin it would
 * chatter. An empty wedge therefore yields sooner to a flow that is closing it, from this sine on.
 * The gain balances that flow after about a fifth of the way. Fluid that slips back from the line
 * opens the wedge again, and must count: otherwise the two flows keep each other going for ever. */
static const double rolling_onset = 0.15, rolling_gain = 0.5;

static Dual rolling_flow(const BoundaryPoint *end, double sense, const Wedge *wedge, Dual sine) {
    const Dual2 inward = {-wedge->wall.y, wedge->wall.x};
    const Dual slip = sense * dual2_dot(dual2_sub(end->u, wedge->wall_velocity), wedge->wall);
    const Dual deficit = 1 - sine / rolling_onset,
               closing = -sense * dual2_dot(end->u_slope, inward) + (creal(slip) < 0 ? slip : 0);
    return creal(deficit) > 0 && creal(closing) > 0 ? rolling_gain * deficit * deficit * closing
                                                    : 0;
}

Dual wedge_opening_flow(const BoundaryPoint *end, int side, const Wedge *wedge) {
    const Dual2 wall = wedge->wall;
    const double sense = side ? -1 : 1;
    const Dual2 inward = {-wall.y, wall.x};
    const Dual sine = sense * dual2_dot(end->tangent, inward) * dual_inverse(end->length);
    const bool is_acute = creal(dual2_dot(end->tangent, wall)) < 0;
    const Dual deficit = onset - sine;
    Dual flow = is_acute || !wedge->may_roll ? 0 : rolling_flow(end, sense, wedge, sine);
    if (creal(deficit) > 0)
        flow +=
            gain * deficit * deficit / onset *
            dual_sqrt(wedge->capillary_speed * wedge->capillary_speed + dual2_dot(end->u, end->u));
    return (is_acute ? sense : -sense) * flow * end->length * end->radius;
}
