/* The pieces of a layout as chains of arcs, indexed to answer what lies near what. */
#pragma once

#include "mesh/parabola.h"
#include "mesh/rules.h"

typedef struct {
    Parabola arc;
    double s[3]; /* of its nodes on the piece's curve */
    int piece;
    double along; /* the length of its piece before it, once it is indexed */
} Stretch;

/* Start from {arena, layout}, add each piece's stretches together and in order, then index them.
 * A lack of memory is reported through the arena. */
typedef struct {
    Arena *arena;
    const Layout *layout;
    int count, capacity;
    Stretch *stretches;

    KdTree tree;
    int (*span)[2]; /* for each piece, its first stretch and the one after its last */
    double width;   /* the shorter side of the box round the fluid */
    double *scale;  /* for each piece, the extent of its whole boundary, or `width` if less */
} Border;

Stretch stretch_of_curve(const Layout *layout, int piece, double from, double middle, double to);

void border_add(Border *border, Stretch stretch);
void border_add_mesh_edges(Border *border, const Mesh *mesh, const Vec2 *x);

/* Follow a piece's curve closely, in gently bent stretches. */
void border_add_curve(Border *border, int piece, double from, double to);

/* False if memory has run out, now or before. */
bool border_index(Border *border);

/* A look from a point of a piece across to the other side of a gap. */
typedef struct {
    Vec2 at;
    Vec2 direction; /* of length 1; the look takes in 60 degrees on each side */
    int piece;
    double along; /* the piece, to `at` */
    double reach;
    double wedge; /* a gap that opens from a corner or a tip at this slope or more is not one */
} Probe;

/* From a fraction z along a stretch, to its LEFT or RIGHT. */
Probe probe_from(const Stretch *stretch, double z, int side, double reach, double wedge);

typedef struct {
    double width; /* infinite if nothing is within reach */
    int piece;    /* across it, or across a wedge that is all there is; NONE for the axis */
    Vec2 across;  /* the point there */
} Gap;

Gap border_gap(const Border *border, const Probe *probe);

/* Negative beyond the axis. */
Gap border_axis_gap(const Border *border, const Probe *probe, Axis axis);

/* The deepest overlap of a stretch with another, as a negative width. */
Gap border_crossing(const Border *border, int stretch);

static inline bool piece_has_free_rule(const Layout *layout, const MeshRules *rules, int index) {
    const Piece *piece = &layout->pieces[index];
    return piece->boundary != NONE && rules->boundaries[piece->boundary].free &&
           !piece_is_dry(layout, piece);
}

/* A dry piece that is no wall: a buried one, or a part of the first outline that a solid covers. It
 * cannot be touched, and a contact line may slide beyond its reach. */
bool piece_is_covered(const Layout *layout, const MeshRules *rules, const Piece *piece);
