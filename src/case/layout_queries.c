#include "case/layout_queries.h"

#include "geometry/box.h"
#include "geometry/track.h"

#include <string.h>

enum { SAMPLES = 16 };

/* 0 for a dry piece. */
static unsigned piece_borders(const Layout *layout, const Piece *piece) {
    if (piece_is_dry(layout, piece))
        return 0;
    if (piece_is_inner(layout, piece))
        return BORDERS_SAME_FLUID;
    if (piece_is_still(layout, piece))
        return BORDERS_NO_FLOW;
    if (piece->region[RIGHT] == NONE)
        return BORDERS_OUTSIDE;
    return region_flows(layout, piece->region[RIGHT]) ? BORDERS_OTHER_FLUID : BORDERS_HOLE;
}

unsigned boundary_borders(const Layout *layout, int boundary) {
    unsigned borders = 0;
    for (int k = 0; k < layout->piece_count; k++)
        if (layout->pieces[k].boundary == boundary)
            borders |= piece_borders(layout, &layout->pieces[k]);
    return borders;
}

static bool is_wet_part(const Layout *layout, const Piece *piece, int boundary) {
    return piece->boundary == boundary && !piece_is_dry(layout, piece);
}

static bool reaches(const Layout *layout, int boundary, int corner) {
    for (int k = 0; k < layout->piece_count; k++) {
        const Piece *piece = &layout->pieces[k];
        if (is_wet_part(layout, piece, boundary) &&
            (piece->corner[0] == corner || piece->corner[1] == corner))
            return true;
    }
    return false;
}

bool boundaries_meet(const Layout *layout, int a, int b) {
    for (int k = 0; a != b && k < layout->piece_count; k++) {
        const Piece *piece = &layout->pieces[k];
        if (is_wet_part(layout, piece, a) &&
            (reaches(layout, b, piece->corner[0]) || reaches(layout, b, piece->corner[1])))
            return true;
    }
    return false;
}

int layout_find_region(const Layout *layout, const char *name) {
    for (int k = 0; k < layout->region_count; k++)
        if (layout->regions[k].name && strcmp(layout->regions[k].name, name) == 0)
            return k;
    return NONE;
}

double piece_reach(const Piece *piece, Axis axis) {
    double reach = 0;
    for (int k = 0; k <= SAMPLES; k++) {
        const double s = piece->s[0] + (piece->s[1] - piece->s[0]) * k / SAMPLES;
        reach = fmax(reach, fabs(axis_radius(axis, curve_point(&piece->curve, s))));
    }
    return reach;
}

double layout_rounding(const Layout *layout, Axis axis) {
    double size = 0;
    for (int k = 0; k < layout->piece_count; k++)
        size = fmax(size, piece_reach(&layout->pieces[k], axis));
    return 1e-6 * size;
}

/* Of the box round the domain's own outline. */
static Vec2 sides_at(const Layout *layout, double t, bool of_flow) {
    Box box = box_empty();
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        const Track *track = t > 0 && piece->region[RIGHT] == NONE ? piece->track : NULL;
        const double from = track ? track_end(track, 0, t) : piece->s[0];
        const double to = track ? track_end(track, 1, t) : piece->s[1];
        const bool counts = of_flow ? piece_has_flow(layout, piece) : !piece_is_dry(layout, piece);
        for (int k = 0; k <= SAMPLES && counts; k++) {
            const double s = from + (to - from) * k / SAMPLES;
            box = box_add(box, track ? track_point(track, s, t).x : curve_point(&piece->curve, s));
        }
    }
    return box_sides(box);
}

double layout_width(const Layout *layout) {
    const Vec2 sides = sides_at(layout, 0, false);
    return fmin(sides.x, sides.y);
}

double layout_surface_scale(const Layout *layout, const MeshRules *rules) {
    const Vec2 sides = sides_at(layout, 0, layout_has_flow(layout));
    double scale = fmin(sides.x, sides.y);
    for (int boundary = 0; boundary < layout->boundary_count; boundary++) {
        Box box = box_empty();
        for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
             piece++)
            for (int k = 0; k <= SAMPLES && is_wet_part(layout, piece, boundary); k++)
                box = box_add(box,
                              curve_point(&piece->curve,
                                          piece->s[0] + (piece->s[1] - piece->s[0]) * k / SAMPLES));
        const double extent = fmax(box_sides(box).x, box_sides(box).y);
        if (rules->boundaries[boundary].free && extent > 0)
            scale = fmin(scale, extent);
    }
    return scale;
}

double layout_stretch(const Layout *layout, double horizon) {
    bool moves = false;
    for (int p = 0; p < layout->piece_count; p++)
        moves |= layout->pieces[p].track != NULL;
    const Vec2 drawn = sides_at(layout, 0, false);
    double stretch = moves;
    for (int k = 0; k < SAMPLES && moves; k++) {
        const Vec2 sides = sides_at(layout, horizon * pow((k + 1.0) / SAMPLES, 0.9), false);
        stretch = fmax(stretch, fmax(sides.x / drawn.x, sides.y / drawn.y));
    }
    return stretch;
}

static bool boundary_has_corner(const Layout *layout, int boundary, int corner) {
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        if (piece->boundary == boundary && piece_has_flow(layout, piece) &&
            (piece->corner[0] == corner || piece->corner[1] == corner))
            return true;
    return false;
}

bool boundary_has_parallel_sides(const Layout *layout, int boundary) {
    const double largest_sine = 0.01; /* for coordinates that are typed with three digits */
    Vec2 previous = {0, 0};
    for (int i = 0; i < 2 * layout->piece_count; i++) {
        const Piece *piece = &layout->pieces[i / 2];
        if (piece->boundary == boundary || !piece_has_flow(layout, piece) ||
            region_flows(layout, piece->region[RIGHT]) ||
            !boundary_has_corner(layout, boundary, piece->corner[i % 2]))
            continue;
        const Vec2 tangent = vec_unit(curve_derivative(&piece->curve, piece->s[i % 2]));
        if (fabs(vec_cross(previous, tangent)) > largest_sine)
            return false;
        previous = tangent;
    }
    return true;
}
