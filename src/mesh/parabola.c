#include "mesh/parabola.h"

Vec2 parabola_point(const Parabola *arc, double z) {
    double value[3], slope[3];
    edge_basis(z, value, slope);
    return vec_step(vec_step(vec_scale(value[0], arc->start), value[1], arc->middle), value[2],
                    arc->end);
}

/* A Bezier curve lies among its control points. */
Box parabola_box(const Parabola *arc) {
    const Box ends = box_join(box_around(arc->start, 0), box_around(arc->end, 0));
    return box_join(ends, box_around(vec_add(arc->middle, parabola_bulge(arc)), 0));
}

double parabola_turn(const Parabola *arc) {
    return 2 * angle_between(vec_sub(arc->middle, arc->start), vec_sub(arc->end, arc->middle));
}

double parabola_radius(const Parabola *arc) {
    return vec_length(parabola_chord(arc)) / (2 * sin(parabola_turn(arc) / 2));
}

double parabola_nearest(const Parabola *arc, Vec2 point) {
    const Vec2 chord = parabola_chord(arc), bulge = parabola_bulge(arc);
    const Vec2 target = vec_sub(point, arc->start);
    double z = 0.5;
    for (int iteration = 0; iteration < 12; iteration++) {
        const Vec2 miss = vec_step(vec_step(target, -z, chord), -4 * z * (1 - z), bulge);
        const Vec2 tangent = parabola_tangent(arc, z);
        /* Newton's method, kept from running uphill near the centre of curvature. */
        const double speed = vec_dot(tangent, tangent);
        const double stiffness = fmax(speed + 8 * vec_dot(miss, bulge), 0.1 * speed);
        const double before = z;
        z = fmin(fmax(z + vec_dot(miss, tangent) / stiffness, 0), 1);
        if (fabs(z - before) < 1e-7)
            break;
    }
    return z;
}

/* How far the nearer of c and d is from the line through a and b, if they lie on opposite sides. */
static double straddle(Vec2 a, Vec2 b, Vec2 c, Vec2 d) {
    const Vec2 along = vec_sub(b, a);
    const double first = vec_cross(along, vec_sub(c, a)), second = vec_cross(along, vec_sub(d, a));
    if ((first > 0) == (second > 0))
        return 0;
    return fmin(fabs(first), fabs(second)) / vec_length(along);
}

static bool are_neighbours(const Parabola *a, const Parabola *b) {
    const Vec2 p[2] = {a->start, a->end}, q[2] = {b->start, b->end};
    for (int k = 0; k < 4; k++)
        if (p[k / 2].x == q[k % 2].x && p[k / 2].y == q[k % 2].y)
            return true;
    return false;
}

/* Arcs are taken as chords, between which and the arc a crossing may hide. So many leave less room
 * for that than the thinnest gap. Neighbours can only fold back, which two chords show. */
enum { CHORDS = 8 };

double parabola_overlap(const Parabola *a, const Parabola *b) {
    const int count = are_neighbours(a, b) ? 2 : CHORDS;
    Vec2 p[CHORDS + 1], q[CHORDS + 1];
    for (int k = 0; k <= count; k++) {
        p[k] = parabola_point(a, (double)k / count);
        q[k] = parabola_point(b, (double)k / count);
    }
    double deepest = 0;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++) {
            const double depth = straddle(p[i], p[i + 1], q[j], q[j + 1]);
            if (depth > deepest)
                deepest = fmax(deepest, fmin(depth, straddle(q[j], q[j + 1], p[i], p[i + 1])));
        }
    return deepest > 0 && deepest > 1e-6 * parabola_length(a) ? deepest : 0;
}

int parabola_meet_line(const Parabola *arc, Vec2 normal, double level, double z[2]) {
    const double rounding = 1e-9;
    const double a = -4 * vec_dot(normal, parabola_bulge(arc));
    const double b = vec_dot(normal, parabola_tangent(arc, 0));
    const double c = vec_dot(normal, arc->start) - level;
    const double q = -(b + copysign(sqrt(b * b - 4 * a * c), b)) / 2;
    const double roots[] = {c / q, q / a};
    int count = 0;
    for (int k = 0; k < 2; k++)
        if (roots[k] > -rounding && roots[k] < 1 + rounding)
            z[count++] = roots[k];
    return count;
}
