/* Outlines laid over each other and cut wherever they meet. */
#pragma once

#include "geometry/segment.h"

/* A part of an arc, in its sense, that meets other outlines all along or only at its ends. */
typedef struct {
    const OutlineArc *arc;
    int shape;
    double s[2];
    int junction[2];
} Fragment;

typedef struct {
    double tolerance; /* nearer points are the same */
    int shape_count;
    Segments segments;
    BoxIndex tree; /* of the segments */
    int junction_count, fragment_count;
    Vec2 *junctions;
    Fragment *fragments; /* in order round each outline in turn */
} Overlay;

/* An outline that crosses or touches itself is bad input. */
Status overlay_build(Arena *arena, const Outline *outlines, int count, Overlay *overlay,
                     Error *error);

typedef struct {
    bool side[2]; /* LEFT and RIGHT */
} Coverage;

/* For each shape, the sides of the fragment that it covers. */
void overlay_cover(const Overlay *overlay, const Fragment *fragment, Coverage *covers);
