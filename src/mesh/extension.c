#include "mesh/extension.h"

enum { SAMPLES = 32 };               /* of each piece that may lie in the way */
static const double ON_CURVE = 1e-9; /* a height, over the length of the wall, that is rounding */

Elevation elevation_above(const Piece *wall, Vec2 point, double guess) {
    const double s = curve_project(&wall->curve, point, guess);
    const Vec2 tangent = vec_unit(curve_derivative(&wall->curve, s));
    const Vec2 offset = vec_sub(point, curve_point(&wall->curve, s));
    return (Elevation){s, extension_sense(wall, 1) * vec_cross(tangent, offset)};
}

double extension_advance(const Curve *curve, double from, double sense, double s) {
    const double advance = sense * (s - from), lap = curve_range(curve);
    return curve->closed ? advance - lap * floor(advance / lap) : advance;
}

/* The advance at which another piece first meets the wall's curve, or infinity. */
static double first_meeting(const Piece *wall, int end, const Piece *other) {
    const double rounding = ON_CURVE * fabs(curve_length(&wall->curve, wall->s[0], wall->s[1]));
    const double sense = extension_sense(wall, end);
    double first = INFINITY;
    Elevation before = {wall->s[end], 0};
    for (int k = 0; k <= SAMPLES; k++) {
        if ((k == 0 || k == SAMPLES) && other->corner[k > 0] == wall->corner[end])
            continue;
        const double s = other->s[0] + (other->s[1] - other->s[0]) * k / SAMPLES;
        Elevation here = elevation_above(wall, curve_point(&other->curve, s), before.s);
        here.height = fabs(here.height) > rounding ? here.height : 0;
        if (here.height == 0 || here.height * before.height < 0) {
            const double back = here.height == 0 ? 0 : here.height / (here.height - before.height);
            const double advance = extension_advance(&wall->curve, wall->s[end], sense,
                                                     here.s + back * (before.s - here.s));
            first = advance > 0 ? fmin(first, advance) : first;
        }
        before = here;
    }
    return first;
}

double extension_limit(const Layout *layout, int piece, int end) {
    const Piece *wall = &layout->pieces[piece];
    double first = wall->curve.closed ? curve_range(&wall->curve) : INFINITY;
    for (int other = 0; other < layout->piece_count; other++)
        if (other != piece)
            first = fmin(first, first_meeting(wall, end, &layout->pieces[other]));
    return wall->s[end] + extension_sense(wall, end) * first / 2;
}
