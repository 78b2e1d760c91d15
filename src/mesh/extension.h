/* The part of a wall that lies beyond the end of a free surface, where no mesh is. */
#pragma once

#include "mesh/parabola.h"

/* What a surface may meet, besides the pieces of its mesh. */
typedef struct {
    int wall_count, line_count;
    const Piece *walls; /* the bare parts of walls, each with its solid on the right */
    /* Contact lines that are passing a corner. The gaps that open from them are no contact, however
     * small they are. */
    const Vec2 *passing_lines;
} Beyond;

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
