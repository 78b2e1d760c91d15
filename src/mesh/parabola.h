/* The geometry of one quadratic edge, with z from 0 to 1 along it. */
#pragma once

#include "mesh/kd_tree.h"
#include "mesh/mesh.h"

typedef struct {
    Vec2 start, middle, end;
} Parabola;

static inline Parabola parabola_of_edge(const Edge *edge, const Vec2 *x) {
    return (Parabola){x[edge->node[0]], x[edge->node[1]], x[edge->node[2]]};
}

static inline Parabola parabola_of_side(const Mesh *mesh, const Vec2 *x, int cell, int side) {
    const int *node = mesh_cell(mesh, cell), corners = cell_corners(mesh->shape);
    return (Parabola){x[node[side]], x[node[side + corners]], x[node[(side + 1) % corners]]};
}

static inline Vec2 parabola_chord(const Parabola *arc) {
    return vec_sub(arc->end, arc->start);
}

/* From the chord's midpoint to the middle node. */
static inline Vec2 parabola_bulge(const Parabola *arc) {
    return vec_step(vec_sub(arc->middle, arc->start), -0.5, parabola_chord(arc));
}

static inline Vec2 parabola_tangent(const Parabola *arc, double z) {
    return vec_step(parabola_chord(arc), 4 - 8 * z, parabola_bulge(arc));
}

/* By way of the middle node. */
static inline double parabola_length(const Parabola *arc) {
    return vec_distance(arc->start, arc->middle) + vec_distance(arc->middle, arc->end);
}

/* As seen from a point, anticlockwise: a triangle and a parabolic segment. */
static inline double parabola_swept_area(const Parabola *arc, Vec2 origin) {
    const Vec2 arm = vec_step(vec_sub(arc->start, origin), 4.0 / 3, parabola_bulge(arc));
    return vec_cross(arm, parabola_chord(arc)) / 2;
}

/* Exact at the three nodes. */
Vec2 parabola_point(const Parabola *arc, double z);
Box parabola_box(const Parabola *arc);

/* The angle through which a circle through the three nodes turns; never negative. */
double parabola_turn(const Parabola *arc);
double parabola_radius(const Parabola *arc); /* of that circle */

/* The z of the nearest point. */
double parabola_nearest(const Parabola *arc, Vec2 point);

/* The z at which normal.x is `level`, within 0 to 1 but for rounding. Returns their number. */
int parabola_meet_line(const Parabola *arc, Vec2 normal, double level, double z[2]);

/* How far two arcs, each taken as a few chords, pass through each other; 0 if they do not,
 * or only meet at their ends. */
double parabola_overlap(const Parabola *a, const Parabola *b);

/* The angle between two directions, from 0 to pi. */
static inline double angle_between(Vec2 a, Vec2 b) {
    return atan2(fabs(vec_cross(a, b)), vec_dot(a, b));
}
