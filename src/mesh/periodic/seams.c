#include "mesh/periodic/seams.h"

#include "geometry/box.h"

enum { SAMPLES = 8 }; /* of a piece that should be straight */

typedef struct {
    Box box;
    Vec2 inward; /* of any length; 0 if it has no wet piece */
} Side;

static Side measure_side(const Layout *layout, int boundary) {
    Side side = {.box = box_empty()};
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        if (piece->boundary != boundary || piece_is_dry(layout, piece))
            continue;
        const Vec2 start = layout->corners[piece->corner[0]];
        const Vec2 end = layout->corners[piece->corner[1]];
        side.box = box_add(box_add(side.box, start), end);
        side.inward = vec_add(side.inward, vec_right(vec_sub(start, end)));
    }
    return side;
}

static bool lies_at_phase(const Window *window, int k, const Layout *layout, int boundary,
                          double phase) {
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        for (int i = 0; i <= SAMPLES && piece->boundary == boundary; i++) {
            const double s = piece->s[0] + (piece->s[1] - piece->s[0]) * i / SAMPLES;
            if (!(fabs(window_phase(window, k, curve_point(&piece->curve, s)) - phase) <
                  SEAM_TOLERANCE))
                return false;
        }
    return true;
}

static Vec2 first_corner(const Layout *layout, int boundary) {
    const Piece *piece = layout->pieces;
    while (piece->boundary != boundary)
        piece++;
    return layout->corners[piece->corner[0]];
}

/* A vector that is along x or y but for rounding is made so, or its noise would show in results. */
static Vec2 squared_up(Vec2 a) {
    const double noise = PHASE_ROUNDING * vec_length(a);
    return (Vec2){fabs(a.x) < noise ? 0 : a.x, fabs(a.y) < noise ? 0 : a.y};
}

static bool add_period(Window *window, const Layout *layout, int boundary, int partner) {
    const Side low = measure_side(layout, boundary), high = measure_side(layout, partner);
    const Vec2 period = squared_up(vec_sub(high.box.low, low.box.low)),
               inward = squared_up(low.inward);
    const int k = window->count;
    if (k == 2 || !(vec_dot(inward, period) > 0))
        return false;
    window->count++;
    window->period[k] = period;
    window->gradient[k] = vec_scale(1 / vec_dot(inward, period), inward);
    window->low[k] = vec_dot(window->gradient[k], first_corner(layout, boundary));
    const double skew = k == 0 ? 0
                               : fabs(vec_dot(window->gradient[0], period)) +
                                     fabs(vec_dot(window->gradient[1], window->period[0]));
    return skew < SEAM_TOLERANCE && lies_at_phase(window, k, layout, boundary, 0) &&
           lies_at_phase(window, k, layout, partner, 1);
}

void seams_add(Seams *self, const Layout *layout, int boundary, int partner) {
    if (self->is_irregular || !add_period(&self->window, layout, boundary, partner)) {
        *self = (Seams){.is_irregular = true};
        return;
    }
    self->boundary[self->window.count - 1][0] = boundary;
    self->boundary[self->window.count - 1][1] = partner;
}

Seams seams_find(const Layout *layout, const MeshRules *rules) {
    Seams seams = {0};
    for (int boundary = 0; boundary < layout->boundary_count; boundary++)
        if (rules->boundaries[boundary].partner > boundary)
            seams_add(&seams, layout, boundary, rules->boundaries[boundary].partner);
    return seams;
}

bool layout_is_recut(const Layout *layout) {
    for (int p = 0; p < layout->piece_count; p++)
        if (layout->pieces[p].origin == ORIGIN_MOVED_SEAM)
            return true;
    return false;
}

/* An image runs the other way. */
int seam_image(const Seams *self, int k, const Layout *layout, int piece) {
    const Piece *own = &layout->pieces[piece];
    const bool is_low = own->boundary == self->boundary[k][0];
    const Vec2 shift = vec_scale(is_low ? 1 : -1, self->window.period[k]);
    for (int p = 0; p < layout->piece_count; p++) {
        const Piece *other = &layout->pieces[p];
        bool matches = other->boundary == self->boundary[k][is_low];
        for (int end = 0; end < 2 && matches; end++)
            matches = vec_distance(vec_add(layout->corners[own->corner[end]], shift),
                                   layout->corners[other->corner[!end]]) <
                      SEAM_TOLERANCE * vec_length(shift);
        if (matches)
            return p;
    }
    return NONE;
}
