/* Nearly straight stretches of arcs, and the points where two of them meet. */
#pragma once

#include "geometry/box.h"
#include "geometry/outline.h"

typedef struct {
    CurveSpan span; /* with the arc's own parameter */
    Vec2 end[2];    /* by rising s; exactly those of its neighbours */
    const Arc *arc;
    int shape;
    double place[2]; /* of its ends, as lengths of chords round the outline */
} Segment;

typedef struct {
    int count, capacity;
    Segment *items;
} Segments;

/* Append an outline's segments, in order round it. A lack of memory is reported by the arena. */
void segments_add(Arena *arena, Segments *segments, const Outline *outline, int shape);

Box segment_box(const Segment *segment);
Vec2 segment_point(const Segment *segment, double s);
double segment_place(const Segment *segment, double s);

/* Whether a point lies on the segment within the tolerance, and if so at which s. */
bool segment_holds(const Segment *segment, Vec2 point, double tolerance, double *s);

/* Whether the ray from a point off the segment towards +x crosses it an odd number of times. */
bool segment_crosses_ray(const Segment *segment, Vec2 point);

enum { MAX_MEETINGS = 32 };

/* Points where two segments cross or touch, and the ends of a stretch that they share. A point
 * may be listed more than once. Returns their number. */
int segments_meet(const Segment *a, const Segment *b, double tolerance, Vec2 points[MAX_MEETINGS]);
