/* The sharp bends of a surface, which its smallest cells must stay with as it moves. */
#pragma once

#include "physics/surface.h"

/* A chain and the distance along it to each node. Indices go on round a closed chain. */
typedef struct {
    const Chain *chain;
    const Vec2 *x;
    double *along;
} Polyline;

/* Fills in `along`, which has room for each node. */
Polyline polyline_make(const Chain *chain, const Vec2 *x, double *along);
double polyline_distance(const Polyline *line, int i);

/* The sharpest node of a bend, and the range of nodes that place it. */
typedef struct {
    int first, node, last;
    double sense;    /* 1 if it turns left, else -1 */
    double reach;    /* the half width of the bend; 0 at a corner, which keeps its node */
    double strength; /* of the bend as it was made, in radians */
    double offset;   /* of the node from the centre of the bend */
} Tip;

/* By rising node. `tips` and `claimed` have room for each node. `is_corner` tells for each node of
 * the chain whether two pieces meet there, and may be NULL. Returns their number. */
int tips_find(const Polyline *line, const bool *is_corner, bool *claimed, Tip *tips);

/* The distance along a chain that has moved at which the tip's node belongs. */
double tip_locate(const Tip *tip, const Polyline *line);

/* Whether the bend has opened so far that it will soon be hard to place. */
bool tip_has_faded(const Tip *tip, const Polyline *line);
