/* Contacts with walls that have no pieces in the mesh, by the heights of nodes above their curves.
 */
#include "mesh/contact_watch.h"

/* Shares of an edge: the gap there gives the angle at its end, and a contact line may be so far
 * from a curved wall. */
static const double BESIDE_END = 0.01, OFF_WALL = 1e-3;

/* A bare part of a wall. */
typedef struct {
    const Piece *wall;
    double from, sense, range;
    double foot; /* of the latest point, from which the next is sought */
    Vec2 *lines;
    int line_count;
} Bare;

static bool lies_beyond(const Bare *bare, double s) {
    const double advance = extension_advance(&bare->wall->curve, bare->from, bare->sense, s);
    return advance > 0 && advance < bare->range;
}

/* The ends of surfaces that lie on a wall's curve, from which wedges open along it. */
static void find_lines(const Watch *watch, Bare *bare) {
    const Mesh *mesh = watch->mesh;
    for (int i = 0; i < 2 * mesh->layout.piece_count; i++) {
        const int p = i / 2, end = i % 2;
        if (!is_free(watch, p))
            continue;
        const Parabola *arc = &watch->border.stretches[mesh->first_edge[p + end] - end].arc;
        const Vec2 at = end ? arc->end : arc->start;
        if (fabs(elevation_above(bare->wall, at, bare->from).height) <
            OFF_WALL * parabola_length(arc))
            bare->lines[bare->line_count++] = at;
    }
}

static double run_from_lines(const Bare *bare, Vec2 at) {
    double run = INFINITY;
    for (int k = 0; k < bare->line_count; k++)
        run = fmin(run, vec_distance(at, bare->lines[k]));
    return run;
}

/* Where an edge comes nearest to the wall, by a parabola through the heights of its nodes. */
static double lowest_place(const double height[3]) {
    const double bend = height[0] - 2 * height[1] + height[2];
    const double z = 0.5 + (height[0] - height[2]) / (4 * bend);
    return z > BESIDE_END && z < 1 - BESIDE_END ? z : 0.5;
}

static bool dips(const double height[3]) {
    return fabs(height[0] - height[2]) < 3 * (height[0] - 2 * height[1] + height[2]);
}

/* Fluid may lie behind the extension, so an edge has crossed it only if it is on both sides, or
 * leaves the wall on the wrong one. Heights count from a contact line, which may be a little off
 * a curved wall. */
static void watch_edge_beyond(Watch *watch, Bare *bare, const Stretch *stretch) {
    const Parabola *arc = &stretch->arc;
    double height[3];
    for (int k = 0; k < 3; k++) {
        const Elevation node =
            elevation_above(bare->wall, parabola_point(arc, k / 2.0), bare->foot);
        bare->foot = node.s;
        height[k] = node.height;
    }
    const double least = fmin(fabs(height[0]), fmin(fabs(height[1]), fabs(height[2])));
    if (least > parabola_length(arc) + watch->rules->thresholds.film)
        return;
    double places[] = {0, 0.5, 1, lowest_place(height)}, base = 0;
    double side = copysign(1, height[1]);
    for (int k = 0; k < 3; k += 2)
        if (run_from_lines(bare, k ? arc->end : arc->start) == 0) {
            places[k] = k ? 1 - BESIDE_END : BESIDE_END;
            base = height[k];
            side = 1;
        }
    for (int k = 0; k < 4; k++) {
        const Vec2 at = parabola_point(arc, places[k]);
        const Elevation point = elevation_above(bare->wall, at, bare->foot);
        if (!lies_beyond(bare, point.s))
            continue;
        const Gap gap = {side * (point.height - base), NONE,
                         curve_point(&bare->wall->curve, point.s)};
        const bool is_thinnest = film_is_given(watch, stretch->piece) && dips(height);
        Contact contact =
            watch_approach(watch, stretch->piece, at, gap,
                           (is_thinnest ? FILM_SLOPE : SHUT_SLOPE) * run_from_lines(bare, at));
        contact.other = bare->wall->boundary;
        contact.on_extension = true;
        watch_keep_closer(watch, contact);
    }
}

/* The axis is watched along its whole length already. */
void watch_bare_wall(Watch *watch, const Piece *wall) {
    const Mesh *mesh = watch->mesh;
    Bare bare = {wall,
                 wall->s[0],
                 extension_sense(wall, 1),
                 fabs(wall->s[1] - wall->s[0]),
                 wall->s[0],
                 NEW(watch->border.arena, Vec2, 2 * mesh->layout.piece_count),
                 0};
    if (wall->curve.straight && is_on_axis(watch, curve_point(&wall->curve, wall->s[0])) &&
        is_on_axis(watch, curve_point(&wall->curve, wall->s[1])))
        return;
    if (!bare.lines)
        return;
    find_lines(watch, &bare);
    for (int edge = 0; edge < mesh->edge_count; edge++)
        if (is_free(watch, mesh->edges[edge].piece))
            watch_edge_beyond(watch, &bare, &watch->border.stretches[edge]);
}
