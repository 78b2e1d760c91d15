#include "mesh/contact.h"

#include "geometry/track.h"
#include "mesh/contact_watch.h"
#include "mesh/generating/sizing.h"
#include "mesh/remeshing/retrace.h"

static const double WEDGE_SLOPE =
    0.01; /* wedges that open by 0.6 degrees or more are not reported */
static const double LEAST_SQUEEZE = 0.02; /* of its width, that a domain of triangles follows */

/* The cells of a still gas fold long before their wedge is as thin as an empty one can be. */
static const double STILL_SHUT_SLOPE = 0.02;

static bool moves(const Watch *watch, int piece) {
    return is_free(watch, piece) || watch->mesh->layout.pieces[piece].track;
}

static void consider(Watch *watch, int piece, Vec2 at, Gap gap) {
    watch_keep_closer(watch, watch_approach(watch, piece, at, gap, INFINITY));
}

/* From a point to the nearest corner that a surface shares with a wall. */
static double run_from_wall(const Watch *watch, int surface, int wall, Vec2 at) {
    const Mesh *mesh = watch->mesh;
    double run = INFINITY;
    for (int end = 0; end < 2 && wall != NONE && !is_free(watch, wall); end++) {
        const int corner = mesh->layout.pieces[surface].corner[end];
        const int *others = mesh->layout.pieces[wall].corner;
        if (corner == others[0] || corner == others[1])
            run = fmin(run, vec_distance(at, watch->x[mesh->corner_node[corner]]));
    }
    return run;
}

/* That at which any part of a surface has met the axis, neck or not. */
static double thread_radius(const Watch *watch, int piece) {
    MeshRules usual = *watch->rules;
    usual.thresholds.film = 0;
    const Thresholds own = contact_thresholds(&usual, watch->border.scale[piece]);
    return own.neck > 0 ? fmin(own.film, own.neck) : own.film;
}

/* Whether a surface has a still gas beyond it, and ends in a line that may roll. */
static bool rolls_over_cells(const Watch *watch, int surface) {
    const Layout *layout = &watch->mesh->layout;
    const Piece *own = &layout->pieces[surface];
    if (!region_is_still(layout, own->region[RIGHT]) || !watch->rules->thresholds.changes ||
        !is_free(watch, surface))
        return false;
    for (int i = 0; i < 2 * layout->piece_count; i++) {
        const int corner = layout->pieces[i / 2].corner[i % 2];
        if (layout->pieces[i / 2].rolls[i % 2] &&
            (corner == own->corner[0] || corner == own->corner[1]))
            return true;
    }
    return false;
}

static Gap look_across(Watch *watch, const Stretch *stretch, double z, int side, bool is_thinnest) {
    const bool is_given = film_is_given(watch, stretch->piece);
    const bool shuts_early = side == RIGHT && rolls_over_cells(watch, stretch->piece);
    const Probe probe = probe_from(stretch, z, side, reach_of(watch, stretch->piece),
                                   is_given || shuts_early ? FILM_SLOPE : WEDGE_SLOPE);
    Gap gap = border_gap(&watch->border, &probe);
    if (watch->rules->axisymmetric && is_free(watch, stretch->piece)) {
        const Gap to_axis = border_axis_gap(&watch->border, &probe, watch->rules->axisymmetric);
        gap = to_axis.width < gap.width ? to_axis : gap;
    }
    const double run = run_from_wall(watch, stretch->piece, gap.piece, probe.at);
    double shut = (is_given && is_thinnest ? FILM_SLOPE
                   : shuts_early           ? STILL_SHUT_SLOPE
                                           : SHUT_SLOPE) *
                  run;
    if (is_on_axis(watch, gap.across) && !is_on_axis(watch, probe.at) &&
        is_free(watch, stretch->piece))
        shut = fmin(shut, thread_radius(watch, stretch->piece));
    watch_keep_closer(watch, watch_approach(watch, stretch->piece, probe.at, gap, shut));
    return gap;
}

/* Look from the nodes, and from where a parabola through their gaps is lowest. A minimum at a
 * vertex may seem to lie just beyond both its edges. */
static void watch_edge(Watch *watch, int index) {
    const Stretch *stretch = &watch->border.stretches[index];
    const bool is_short = parabola_length(&stretch->arc) < reach_of(watch, stretch->piece) / 2;
    for (int side = LEFT; side <= RIGHT; side++) {
        const Gap ahead = look_across(watch, stretch, 0.5, side, false);
        if (isinf(ahead.width) && ahead.piece == NONE &&
            is_short) /* nor is anything near its ends */
            continue;
        const double middle = ahead.width;
        const double start = look_across(watch, stretch, 0, side, false).width;
        const double end = look_across(watch, stretch, 1, side, false).width;
        const double bend = start - 2 * middle + end;
        if (isfinite(bend) && fabs(start - end) < 3 * bend)
            look_across(watch, stretch, fmin(fmax(0.5 + (start - end) / (4 * bend), 0), 1), side,
                        true);
    }
    consider(watch, stretch->piece, stretch->arc.middle, border_crossing(&watch->border, index));
}

/* A neck is a minimum of the radius along a surface, which the tip of a thread is not. */
static void watch_necks(Watch *watch, int piece) {
    const Mesh *mesh = watch->mesh;
    const Axis axis = watch->rules->axisymmetric;
    const double neck = contact_thresholds(watch->rules, watch->border.scale[piece]).neck;
    const int first = mesh->first_edge[piece], last = 2 * (mesh->first_edge[piece + 1] - first);
    double before = INFINITY;
    for (int i = 0; i <= last && neck > 0; i++) {
        const int edge = first + (i - (i == last)) / 2, k = i - 2 * (edge - first);
        const Vec2 at = watch->x[mesh->edges[edge].node[k]];
        const double radius = axis_radius(axis, at);
        const double after =
            i < last ? axis_radius(axis, watch->x[mesh->edges[edge].node[k + 1]]) : INFINITY;
        if (radius < neck && radius <= before && radius <= after && !is_on_axis(watch, at)) {
            const Gap gap = {radius, NONE, vec_step(at, -radius, axis_outward(axis))};
            Contact contact = watch_approach(watch, piece, at, gap, INFINITY);
            contact.touch_gap = neck;
            watch_keep_closer(watch, contact);
        }
        before = radius;
    }
}

typedef struct {
    const Watch *watch;
    Vec2 at;
} Tip;

/* A surface's own ends are left to the lengths of the walls that they slide on. */
static double distance_to_surface(void *context, int index) {
    const Tip *tip = context;
    const Border *border = &tip->watch->border;
    const Stretch *stretch = &border->stretches[index];
    if (!is_free(tip->watch, stretch->piece))
        return INFINITY;
    const double z = parabola_nearest(&stretch->arc, tip->at);
    const int *span = border->span[stretch->piece];
    if ((z == 0 && index == span[0]) || (z == 1 && index == span[1] - 1))
        return INFINITY;
    return vec_distance(parabola_point(&stretch->arc, z), tip->at);
}

/* The tip of a wall can come between the nodes of a surface. */
static void watch_tip(Watch *watch, int piece) {
    const int corner = watch->mesh->layout.pieces[piece].corner[0];
    const int *span = watch->border.span[piece];
    if (span[0] == span[1] || watch->surface_at[corner] != NONE)
        return;
    Tip tip = {watch, watch->border.stretches[span[0]].arc.start};
    KdSearch search = {tip.at, 1, NULL, distance_to_surface, &tip, NEAR * watch->border.width,
                       NONE};
    kd_tree_search(&watch->border.tree, &search);
    if (search.id == NONE)
        return;
    const Stretch *surface = &watch->border.stretches[search.id];
    const Vec2 at = parabola_point(&surface->arc, parabola_nearest(&surface->arc, tip.at));
    consider(watch, surface->piece, at, (Gap){search.least, piece, tip.at});
}

/* What is left of a wall that the end of a surface has slid along. */
static void watch_remainder(Watch *watch, int index) {
    const Mesh *mesh = watch->mesh;
    const Piece *piece = &mesh->layout.pieces[index];
    for (int end = 0; end < 2; end++) {
        const int corner = piece->corner[end], surface = watch->surface_at[corner];
        if (surface == NONE)
            continue;
        const double s[2] = {piece_slid_end(mesh, watch->x, piece, 0),
                             piece_slid_end(mesh, watch->x, piece, 1)};
        const double length = piece_length_between(piece, s);
        /* The margin yields to a look along this wall, which names what is being reached. */
        const double gap = length + 1e-6 * fabs(length);
        if (gap < piece_length_between(piece, piece->s))
            consider(watch, surface, watch->x[mesh->corner_node[corner]],
                     (Gap){gap, index, curve_point(&piece->curve, s[!end])});
    }
}

/* The size of the smallest moving wall that meets a piece, as the diameter of a circle of its
 * length. */
static double clipping_scale(const Watch *watch, const Piece *piece) {
    const Layout *layout = &watch->mesh->layout;
    double scale = watch->rules->drawn_width;
    for (int i = 0; i < 2 * layout->piece_count; i++) {
        const Track *track = layout->pieces[i / 2].track;
        const int corner = layout->pieces[i / 2].corner[i % 2];
        if (track && (corner == piece->corner[0] || corner == piece->corner[1]))
            scale = fmin(scale,
                         vec_length(curve_derivative(&track->drawn, curve_start(&track->drawn))) *
                             curve_range(&track->drawn) / M_PI);
    }
    return scale;
}

/* What is left of a wall that others clip, when they or it move. Two walls that close on each other
 * across it are reported first. */
static void watch_clipped(Watch *watch, int index) {
    const Mesh *mesh = watch->mesh;
    const Piece *piece = &mesh->layout.pieces[index];
    if (watch->surface_at[piece->corner[0]] != NONE ||
        watch->surface_at[piece->corner[1]] != NONE || piece->corner[0] == piece->corner[1])
        return;
    const double s[2] = {piece_slid_end(mesh, watch->x, piece, 0),
                         piece_slid_end(mesh, watch->x, piece, 1)};
    const double length = piece_length_between(piece, s);
    if (length < piece_length_between(piece, piece->s))
        watch_keep_closer(watch,
                          (Contact){.surface = piece->boundary,
                                    .other = NONE,
                                    .at = curve_point(&piece->curve, s[0]),
                                    .gap = length,
                                    .scale = clipping_scale(watch, piece),
                                    .touch_gap = TOUCH_GAP / 2 * clipping_scale(watch, piece),
                                    .kind = CONTACT_WALL_VANISHES});
}

/* A dry piece has no edges. It is drawn from node to node, so that it crosses no surface there. */
static void add_dry_piece(Watch *watch, int index) {
    const Mesh *mesh = watch->mesh;
    const Piece *piece = &mesh->layout.pieces[index];
    Border *border = &watch->border;
    const int first = border->count;
    border_add_curve(border, index, piece_slid_end(mesh, watch->x, piece, 0),
                     piece_slid_end(mesh, watch->x, piece, 1));
    if (border->arena->failed)
        return;
    Vec2 *ends[2] = {&border->stretches[first].arc.start,
                     &border->stretches[border->count - 1].arc.end};
    for (int end = 0; end < 2; end++)
        if (mesh->corner_node[piece->corner[end]] != NONE)
            *ends[end] = watch->x[mesh->corner_node[piece->corner[end]]];
}

static int boundary_on_axis(const Border *border, Axis axis) {
    for (int k = 0; k < border->count; k++) {
        const Box box = parabola_box(&border->stretches[k].arc);
        if (fmax(axis_radius(axis, box.high), -axis_radius(axis, box.low)) < 1e-9 * border->width)
            return border->layout->pieces[border->stretches[k].piece].boundary;
    }
    return NONE;
}

/* Walls that close on each other narrow the domain itself, so their gap is measured against its
 * width as drawn. Triangles multiply as a gap gets long and thin, and follow it less far than
 * spines. */
static void scale_moving_walls(Watch *watch) {
    const Mesh *mesh = watch->mesh;
    const double width =
        watch->rules->drawn_width * (mesh->shape == CELL_TRIANGLE ? LEAST_SQUEEZE / TOUCH_GAP : 1);
    for (int p = 0; p < mesh->layout.piece_count && mesh->layout.moves; p++) {
        if (!mesh->layout.pieces[p].track)
            continue;
        Box box = box_empty();
        for (int k = 0; k < watch->border.count; k++)
            if (mesh->layout.pieces[watch->border.stretches[k].piece].boundary ==
                mesh->layout.pieces[p].boundary)
                box = box_join(box, parabola_box(&watch->border.stretches[k].arc));
        watch->border.scale[p] = fmin(width, fmax(box_sides(box).x, box_sides(box).y));
    }
}

static bool prepare(Watch *watch) {
    const Layout *layout = &watch->mesh->layout;
    watch->surface_at = NEW(watch->border.arena, int, layout->corner_count);
    if (!watch->surface_at)
        return false;
    for (int k = 0; k < layout->corner_count; k++)
        watch->surface_at[k] = NONE;
    border_add_mesh_edges(&watch->border, watch->mesh, watch->x);
    for (int k = 0; k < layout->piece_count; k++) {
        const Piece *piece = &layout->pieces[k];
        if (piece_is_dry(layout, piece) && !piece_is_covered(layout, watch->rules, piece))
            add_dry_piece(watch, k);
        else if (is_free(watch, k))
            watch->surface_at[piece->corner[0]] = watch->surface_at[piece->corner[1]] = k;
    }
    if (!border_index(&watch->border))
        return false;
    scale_moving_walls(watch);
    watch->axis = boundary_on_axis(&watch->border, watch->rules->axisymmetric);
    return true;
}

Status mesh_closest_contact(const Mesh *mesh, const Vec2 *x, const MeshRules *rules,
                            const Beyond *beyond, Contact *contact, Error *error) {
    *contact = (Contact){.surface = NONE, .other = NONE, .gap = INFINITY, .touch_gap = 1};
    Arena arena = {0};
    Watch watch = {mesh, x,    rules,   {.arena = &arena, .layout = &mesh->layout},
                   NULL, NONE, contact, beyond};
    const bool ready = prepare(&watch);
    for (int edge = 0; ready && edge < mesh->edge_count; edge++)
        if (moves(&watch, mesh->edges[edge].piece))
            watch_edge(&watch, edge);
    for (int piece = 0; ready && piece < mesh->layout.piece_count; piece++)
        if (!is_free(&watch, piece) &&
            !piece_is_covered(&mesh->layout, rules, &mesh->layout.pieces[piece])) {
            watch_tip(&watch, piece);
            watch_remainder(&watch, piece);
            if (mesh->layout.moves)
                watch_clipped(&watch, piece);
        }
    for (int piece = 0; ready && piece < mesh->layout.piece_count; piece++)
        if (is_free(&watch, piece))
            watch_necks(&watch, piece);
    for (int k = 0; ready && k < beyond->wall_count; k++)
        watch_bare_wall(&watch, &beyond->walls[k]);
    const bool is_done = ready && !arena.failed;
    arena_release(&arena);
    return is_done ? STATUS_OK : FAIL_MEMORY(error);
}
