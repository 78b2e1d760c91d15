/* Where the points of a wall are at any time, and how fast they move. The parameter s of the wall's
 * curve is a material coordinate.
 *
 * A point of a formula or an ellipse moves at fixed s. A straight wall does not stretch: if its
 * length changes, as beside a piston, it goes with the end that travels less along it. */
#pragma once

#include "geometry/curve.h"
#include "geometry/values.h"

typedef enum {
    LOCUS_FORMULA, /* origin */
    LOCUS_ELLIPSE, /* origin + (vector.x cos s, vector.y sin s), turned by `scalar` degrees */
    LOCUS_SPINE    /* origin + scalar vector/|vector| */
} LocusKind;

/* A point as a function of s and t. */
typedef struct {
    LocusKind kind;
    ExprPair origin, vector;
    const Expr *scalar;
} Locus;

/* The place on a locus at which a track ends: the value of `expr`, or `s` without one. */
typedef struct {
    Locus locus;
    double s;
    const Expr *expr;
} TrackEnd;

/* A line between its two ends, or else the curve along the locus that they share. */
typedef struct Track {
    bool is_line;
    TrackEnd end[2];
    bool is_reparametrised; /* the drawn curve has another s than its formula, so it cannot move */
    const Source *source;
    /* Set by track_attach. */
    Curve drawn;
    Vec2 shift[2]; /* of the ends, by which small gaps in the outline were closed */
    double anchor; /* of a line: 0 or 1 for the end that it goes with, or 0.5 for its middle */
} Track;

typedef struct {
    Vec2 x, velocity;
} TrackPoint;

/* Complete a track with its curve at t = 0. Returns a copy in the arena, or NULL if it never moves.
 * A C function cannot say whether it uses t, so it is watched until the time `horizon`. */
const Track *track_attach(Arena *arena, Track track, const Curve *drawn, double horizon);

/* Not finite where an expression or its derivative is not. */
TrackPoint track_point(const Track *self, double s, double t);

/* At any s: beyond the ends it is that of the nearer one, and a closed curve repeats. */
Vec2 track_velocity(const Track *self, double s, double t);

/* The parameter of end 0 or 1 at a time. */
double track_end(const Track *self, int end, double t);

/* The whole curve at a time. */
Status track_curve(Arena *arena, const Track *self, double t, Curve *curve, Error *error);

/* Bad input if the wall jumps by more than `least` between two times, or has no finite velocity. */
Status track_check_continuity(const Track *self, double from, double to, double least,
                              Error *error);

/* The expressions that it is made of. Returns their number, and some may be NULL. */
enum { MAX_TRACK_EXPRESSIONS = 12 };
int track_expressions(const Track *self, const Expr *list[MAX_TRACK_EXPRESSIONS]);

static inline Locus locus_of_formula(ExprPair formula) {
    return (Locus){.kind = LOCUS_FORMULA, .origin = formula};
}
