/* What a mesh must respect: sizes, tolerances of outlines, and what its boundaries are. */
#pragma once

#include "base/axis.h"
#include "base/error.h"
#include "base/vec2.h"

#include <stdbool.h>

typedef struct {
    bool free;    /* a free surface: it moves, and has no exact curve to return to */
    int partner;  /* the boundary that it repeats periodically, or NONE; set on both */
    double size;  /* of edges on it; 0 for no rule */
    double layer; /* the thickness of the first layer of cells on it, if it is straight; or 0 */
} BoundaryRule;

/* Edges at `at` are at most `size` long, and may grow smoothly away from it. */
typedef struct {
    Vec2 at;
    double size;
} SizePoint;

/* Likewise wherever two boundaries meet, which may move. */
typedef struct {
    int boundary[2];
    double size;
} SizeCorner;

/* Where surfaces are taken to have met. A length or volume that is 0 follows the problem's scale.
 */
typedef struct {
    bool changes;    /* the topology then changes, and the run goes on */
    double neck;     /* the least radius of a thread */
    double film;     /* the least thickness of a film or a gap */
    double smallest; /* the least volume of a body */
    double scale; /* that of the smallest surface as drawn, which none is taken to exceed; or 0 */
} Thresholds;

typedef struct {
    double size;       /* the longest edge; 0 takes a default that follows the domain's scale */
    double resolution; /* divides every size and default; 1 leaves them as they are */
    int point_count, corner_count;
    const SizePoint *points;
    const SizeCorner *corners;
    const BoundaryRule *boundaries; /* for each boundary of the layout */
    double refine, coarsen;         /* tolerances of height over chord; 0 turns one off */
    bool redistribute;
    bool carries_fields;   /* some free surface does */
    bool coarsens;         /* the error estimate may ask for larger cells than the default */
    Axis axisymmetric;     /* the distance from a free surface to the axis then counts as a gap */
    double drawn_width;    /* the shorter side of the box round the domain, as the case draws it */
    double stretch;        /* how much longer walls will make the domain; 0 if none moves */
    Thresholds thresholds; /* the resolution has divided these already */
    Source source;         /* of the sizes, to blame when they ask for too many cells */
} MeshRules;
