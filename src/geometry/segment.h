/* Nearly straight stretches of arcs, and the points where two of them meet. */
#pragma once

#include "geometry/box.h"
#include "geometry/outline.h"

typedef struct {
    CurveSpan span; /* with the arc's own parameter */
    Vec2 end[2];    /* by rising s; exactly those of its neighbours */
    const OutlineArc *arc;
    int shape;
    double place[2]; /* of its ends, as lengths of chords round the outline */
} FlatSegment;

typedef struct {
    int count, capacity;
    FlatSegment *items;
} Segments;

/* Append an outline's segments, in order round it. A lack of memory is reported by the arena. */
void segments_add(Arena *arena, Segments *segments, const Outline *outline, int shape);

Box segment_box(const FlatSegment *segment);
double segment_place(const FlatSegment *segment, double s);

/* Whether a point lies on the segment within the tolerance, and if so at which s. */
bool segment_holds(const FlatSegment *segment, Vec2 point, double tolerance, double *s);

/* Whether the ray from a point off the segment towards +x crosses it an odd number of times. */
bool segment_crosses_ray(const FlatSegment *segment, Vec2 point);

enum { MAX_MEETINGS = 32 };

/* Points where two segments cross or touch, and the ends of a stretch that they share. A point
 * may be listed more than once. Returns their number. */
int segments_meet(const FlatSegment *a, const FlatSegment *b, double tolerance,
                  Vec2 points[MAX_MEETINGS]);
