#include "mesh/contact_watch.h"

#include "mesh/generating/sizing.h"

/* The default radii of a neck and of the smallest body, as shares of a surface's scale. The last
 * decade of a pinch takes as many steps as any other, and changes nothing that lasts. */
static const double NECK = 5e-3, SMALLEST = 0.05;

static const double FRAGMENT = 0.25; /* a radius, likewise */

/* Steps may fail within this many times the thinnest gap that cells follow by default. */
static const double NEAR_CONTACT = 10;

bool contact_is_near(const Contact *contact) {
    return contact->gap < fmax(contact->touch_gap,
                               NEAR_CONTACT * fmin(contact->touch_gap, TOUCH_GAP * contact->scale));
}

static double ball_volume(const MeshRules *rules, double radius) {
    return M_PI * radius * radius * (rules->axisymmetric ? 4 * radius / 3 : 1);
}

double contact_fragment_volume(const MeshRules *rules) {
    const Thresholds *given = &rules->thresholds;
    return given->changes && isfinite(given->scale) ? ball_volume(rules, FRAGMENT * given->scale)
                                                    : 0;
}

Thresholds contact_thresholds(const MeshRules *rules, double scale) {
    Thresholds own = rules->thresholds;
    const double unit = own.changes ? fmin(scale, own.scale) / rules->resolution : scale;
    if (own.film == 0)
        own.film = TOUCH_GAP * unit;
    if (own.neck == 0 && own.changes && rules->axisymmetric)
        own.neck = NECK * unit;
    if (own.smallest == 0)
        own.smallest = ball_volume(rules, SMALLEST * unit);
    return own;
}

Contact watch_approach(const Watch *watch, int piece, Vec2 at, Gap gap, double shut) {
    const Piece *pieces = watch->mesh->layout.pieces;
    const bool is_surface = is_free(watch, piece);
    const double scale = watch->border.scale[piece];
    const double film =
        is_surface ? contact_thresholds(watch->rules, scale).film : TOUCH_GAP * scale;
    if (!is_surface && gap.piece != NONE && is_free(watch, gap.piece))
        gap.width = INFINITY;
    return (Contact){.surface = pieces[piece].boundary,
                     .kind = is_surface ? CONTACT_OF_SURFACE : CONTACT_OF_WALL,
                     .other = gap.piece == NONE ? watch->axis : pieces[gap.piece].boundary,
                     .at = at,
                     .across = gap.across,
                     .scale = scale,
                     .gap = gap.width < reach_of(watch, piece) ? gap.width : INFINITY,
                     .touch_gap = fmin(film, shut)};
}

static double run_from_passing_line(const Watch *watch, Vec2 at) {
    double run = INFINITY;
    for (int k = 0; k < watch->beyond->line_count; k++)
        run = fmin(run, vec_distance(at, watch->beyond->passing_lines[k]));
    return run;
}

void watch_keep_closer(Watch *watch, Contact contact) {
    contact.touch_gap =
        fmin(contact.touch_gap, SHUT_SLOPE * run_from_passing_line(watch, contact.at));
    if (contact_clearance(&contact) < contact_clearance(watch->closest))
        *watch->closest = contact;
}
