/* First the points where anything meets are found, and merged into junctions. Then each junction
 * cuts every arc that passes it, so that outlines which run together are cut alike. */
#include "geometry/overlay.h"

#include <stdlib.h>

static const double SAME_POINT = 1e-9; /* of the domain's size */

static const double CUSP = 1e-3; /* of a perimeter */
static const double CUSP_ANGLE = 0.02;

/* In tolerances. */
static const double JUNCTION_REACH = 4;
static const double SAME_PLACE = 1e3; /* along an outline, for a point that it passes only once */

typedef struct {
    int segment, junction;
    double s, place;
} Cut;

typedef struct {
    Arena *arena;
    Error *error;
    Overlay *overlay;
    double *perimeters; /* for each shape */
    int junction_capacity, cut_capacity, cut_count;
    Cut *cuts;
} Cutter;

static int next_near(const Overlay *overlay, Box box, int start) {
    return box_index_next(&overlay->tree, box_widen(box, JUNCTION_REACH * overlay->tolerance),
                          start);
}

static Status index_segments(Cutter *cutter, const Outline *outlines) {
    Overlay *overlay = cutter->overlay;
    Segments *segments = &overlay->segments;
    for (int shape = 0; shape < overlay->shape_count; shape++)
        segments_add(cutter->arena, segments, &outlines[shape], shape);
    Box *boxes = NEW(cutter->arena, Box, segments->count);
    cutter->perimeters = NEW(cutter->arena, double, overlay->shape_count);
    if (cutter->arena->failed)
        return FAIL_MEMORY(cutter->error);
    Box domain = box_empty();
    for (int k = 0; k < segments->count; k++) {
        const FlatSegment *segment = &segments->items[k];
        boxes[k] = segment_box(segment);
        cutter->perimeters[segment->shape] = fmax(segment->place[0], segment->place[1]);
        if (segment->shape == 0)
            domain = box_join(domain, boxes[k]);
    }
    overlay->tree = box_index(cutter->arena, boxes, segments->count);
    if (cutter->arena->failed)
        return FAIL_MEMORY(cutter->error);
    overlay->tolerance =
        box_tolerance(domain, SAME_POINT) + box_tolerance(overlay->tree.nodes[1], 0);
    return STATUS_OK;
}

static Status add_junction(Cutter *cutter, Vec2 point) {
    Overlay *overlay = cutter->overlay;
    if (!RESERVE(cutter->arena, overlay->junctions, cutter->junction_capacity,
                 overlay->junction_count + 1))
        return FAIL_MEMORY(cutter->error);
    overlay->junctions[overlay->junction_count++] = point;
    return STATUS_OK;
}

static Vec2 arc_heading(const OutlineArc *arc, double s) {
    return vec_scale(arc->s[1] - arc->s[0], curve_derivative(&arc->curve, s));
}

/* Whether two segments of one outline meet at a point only because they are next to each other.
 * The two sides of a cusp stay within the tolerance for longer. */
static bool is_joint(const Cutter *cutter, const FlatSegment *a, const FlatSegment *b, Vec2 point) {
    const double perimeter = cutter->perimeters[a->shape];
    double s[2];
    (void)segment_holds(a, point, 0, &s[0]);
    (void)segment_holds(b, point, 0, &s[1]);
    const double onward = fabs(segment_place(a, s[0]) - segment_place(b, s[1]));
    const double apart = fmin(onward, perimeter - onward);
    const Vec2 sum =
        vec_add(vec_unit(arc_heading(a->arc, s[0])), vec_unit(arc_heading(b->arc, s[1])));
    return apart <= SAME_PLACE * cutter->overlay->tolerance ||
           (apart <= CUSP * perimeter && vec_length(sum) < CUSP_ANGLE);
}

static Status note_meetings(Cutter *cutter, const FlatSegment *a, const FlatSegment *b) {
    Vec2 points[MAX_MEETINGS];
    const int count = segments_meet(a, b, cutter->overlay->tolerance, points);
    for (int k = 0; k < count; k++)
        if (a->shape != b->shape)
            TRY(add_junction(cutter, points[k]));
        else if (!is_joint(cutter, a, b, points[k]))
            return FAIL_AT(cutter->error, b->arc->source,
                           "the outline crosses or touches itself at (%g, %g); it must go once "
                           "round the shape",
                           points[k].x, points[k].y);
    return STATUS_OK;
}

static Status find_junctions(Cutter *cutter, const Outline *outlines) {
    const Overlay *overlay = cutter->overlay;
    const FlatSegment *segments = overlay->segments.items;
    for (int shape = 0; shape < overlay->shape_count; shape++)
        for (int k = 0; k < outlines[shape].count; k++)
            TRY(add_junction(cutter, outlines[shape].arcs[k].end[0]));
    for (int a = 0; a < overlay->segments.count; a++) {
        const Box box = segment_box(&segments[a]);
        for (int b = a; (b = next_near(overlay, box, b + 1)) >= 0;)
            TRY(note_meetings(cutter, &segments[a], &segments[b]));
    }
    return STATUS_OK;
}

/* Of points that coincide the first stays, which favours the vertices of early shapes. */
static Status merge_junctions(Cutter *cutter) {
    Overlay *overlay = cutter->overlay;
    const int count = overlay->junction_count;
    Box *boxes = NEW(cutter->arena, Box, count);
    bool *merged = NEW(cutter->arena, bool, count);
    if (cutter->arena->failed)
        return FAIL_MEMORY(cutter->error);
    for (int k = 0; k < count; k++)
        boxes[k] = box_add(box_empty(), overlay->junctions[k]);
    const BoxIndex tree = box_index(cutter->arena, boxes, count);
    if (cutter->arena->failed)
        return FAIL_MEMORY(cutter->error);
    overlay->junction_count = 0;
    for (int k = 0; k < count; k++) {
        if (merged[k])
            continue;
        overlay->junctions[overlay->junction_count++] = boxes[k].low;
        const Box reach = box_widen(boxes[k], JUNCTION_REACH * overlay->tolerance);
        for (int other = k; (other = box_index_next(&tree, reach, other + 1)) >= 0;)
            merged[other] = true;
    }
    return STATUS_OK;
}

/* A junction on a line along an axis takes its coordinate exactly: x = 0 matters. */
static void snap_to_line(const OutlineArc *arc, Vec2 *point) {
    if (arc->curve.straight && arc->end[0].x == arc->end[1].x)
        point->x = arc->end[0].x;
    if (arc->curve.straight && arc->end[0].y == arc->end[1].y)
        point->y = arc->end[0].y;
}

static Status cut_at(Cutter *cutter, int junction) {
    const Overlay *overlay = cutter->overlay;
    const FlatSegment *segments = overlay->segments.items;
    const Vec2 point = overlay->junctions[junction];
    const double reach = M_SQRT2 * JUNCTION_REACH * overlay->tolerance;
    const int first = cutter->cut_count;
    for (int k = -1; (k = next_near(overlay, (Box){point, point}, k + 1)) >= 0;) {
        double s = 0;
        if (!segment_holds(&segments[k], point, reach, &s))
            continue;
        if (!RESERVE(cutter->arena, cutter->cuts, cutter->cut_capacity, cutter->cut_count + 1))
            return FAIL_MEMORY(cutter->error);
        cutter->cuts[cutter->cut_count++] = (Cut){k, junction, s, segment_place(&segments[k], s)};
    }
    for (int k = cutter->cut_count - 1; k >= first; k--)
        snap_to_line(segments[cutter->cuts[k].segment].arc, &overlay->junctions[junction]);
    return STATUS_OK;
}

static int compare_cuts(const void *first, const void *second) {
    const Cut *a = first;
    const Cut *b = second;
    if (a->segment != b->segment)
        return a->segment - b->segment;
    return a->place != b->place ? (a->place > b->place ? 1 : -1) : a->junction - b->junction;
}

static void join_cuts(const Cutter *cutter) {
    Overlay *overlay = cutter->overlay;
    const FlatSegment *segments = overlay->segments.items;
    for (const Cut *cut = cutter->cuts; cut + 1 < cutter->cuts + cutter->cut_count; cut++) {
        const Cut *next = cut + 1;
        const FlatSegment *segment = &segments[cut->segment];
        const bool is_repeat = next->junction == cut->junction &&
                               next->place - cut->place < SAME_PLACE * overlay->tolerance;
        if (segments[next->segment].arc == segment->arc && !is_repeat && next->s != cut->s)
            overlay->fragments[overlay->fragment_count++] = (Fragment){
                segment->arc, segment->shape, {cut->s, next->s}, {cut->junction, next->junction}};
    }
}

Status overlay_build(Arena *arena, const Outline *outlines, int count, Overlay *overlay,
                     Error *error) {
    *overlay = (Overlay){.shape_count = count};
    Cutter cutter = {.arena = arena, .error = error, .overlay = overlay};
    TRY(index_segments(&cutter, outlines));
    TRY(find_junctions(&cutter, outlines));
    TRY(merge_junctions(&cutter));
    for (int k = 0; k < overlay->junction_count; k++)
        TRY(cut_at(&cutter, k));
    overlay->fragments = NEW(arena, Fragment, cutter.cut_count);
    if (!overlay->fragments)
        return FAIL_MEMORY(error);
    if (cutter.cut_count > 0)
        qsort(cutter.cuts, (size_t)cutter.cut_count, sizeof *cutter.cuts, compare_cuts);
    join_cuts(&cutter);
    return STATUS_OK;
}

void overlay_cover(const Overlay *overlay, const Fragment *fragment, Coverage *covers) {
    const FlatSegment *segments = overlay->segments.items;
    const double middle = (fragment->s[0] + fragment->s[1]) / 2;
    const Vec2 point = curve_point(&fragment->arc->curve, middle);
    for (int shape = 0; shape < overlay->shape_count; shape++)
        covers[shape] = (Coverage){{false, false}};
    const Box ray = {point, {DBL_MAX, point.y}};
    for (int k = -1; (k = next_near(overlay, ray, k + 1)) >= 0;) {
        bool *side = covers[segments[k].shape].side;
        if (segments[k].shape != fragment->shape && segment_crosses_ray(&segments[k], point))
            side[LEFT] = side[RIGHT] = !side[LEFT];
    }
    for (int k = -1; (k = next_near(overlay, (Box){point, point}, k + 1)) >= 0;) {
        double s = 0;
        if (!segment_holds(&segments[k], point, overlay->tolerance, &s))
            continue;
        const bool same_way =
            vec_dot(arc_heading(segments[k].arc, s), arc_heading(fragment->arc, middle)) > 0;
        covers[segments[k].shape] = (Coverage){{same_way, !same_way}};
    }
    covers[fragment->shape] = (Coverage){{true, false}};
}
