/* The part of a wall that lies beyond the end of a free surface, where no mesh is. */
#pragma once

#include "mesh/parabola.h"

/* The curve of a wet piece, from one of its ends onward. */
typedef struct {
    int piece, end; /* 0 for its start */
    double limit;   /* the parameter at which the wall stops; may be infinite */
    /* Set on an entry that extends nothing, and only says that the line at that end is passing a
     * corner. The gaps that open from that line are then no contact, however small they are. */
    bool is_passing;
} Extension;

/* 1 if the parameter rises beyond that end of the piece, else -1. */
static inline double extension_sense(const Piece *piece, int end) {
    return piece->s[end] > piece->s[!end] ? 1 : -1;
}

/* A point as seen from a wall's curve. */
typedef struct {
    double s;      /* of its foot */
    double height; /* positive on the side of the fluid */
} Elevation;

/* The foot is sought from the parameter `guess`. */
Elevation elevation_above(const Piece *wall, Vec2 point, double guess);

/* How far beyond the parameter `from` a foot lies, in the direction `sense`. Round a closed curve
 * it is less than a lap, and never negative. */
double extension_advance(const Curve *curve, double from, double sense, double s);

/* The limit of a wall in a layout: halfway to the first other piece that its curve would cross. */
double extension_limit(const Layout *layout, int piece, int end);
