#include "mesh/contact.h"

#include "geometry/track.h"
#include "mesh/generating/sizing.h"
#include "mesh/remeshing/retrace.h"

static const double NEAR = 0.25;          /* of a surface's scale: wider gaps are not reported */
static const double WEDGE_SLOPE = 0.01;   /* nor are wedges that open by 0.6 degrees or more */
static const double SHUT_SLOPE = 0.001;   /* a wedge at a contact line has closed */
static const double BESIDE_END = 0.01;    /* of an edge: the gap there gives the angle at the end */
static const double LEAST_SQUEEZE = 0.02; /* of its width, that a domain of triangles follows */

typedef struct {
    const Mesh *mesh;
    const Vec2 *x;
    const MeshRules *rules;
    Border border;
    int *surface_at; /* for each corner, a free piece that ends there, or NONE */
    int axis;        /* a boundary that lies on it, or NONE */
    Contact *closest;
    const Extension *extensions;
    int extension_count;
} Watch;

static bool is_free(const Watch *watch, int piece) {
    return piece_has_free_rule(&watch->mesh->layout, watch->rules, piece);
}

static bool moves(const Watch *watch, int piece) {
    return is_free(watch, piece) || watch->mesh->layout.pieces[piece].track;
}

static double reach_of(const Watch *watch, int surface) {
    return NEAR * watch->border.scale[surface];
}

/* `run` is the distance to the contact line from which the gap opens, or infinite. The gap between
 * a wall and a surface is the surface's to judge. */
static Contact approach(const Watch *watch, int surface, Vec2 at, Gap gap, double run) {
    const Piece *pieces = watch->mesh->layout.pieces;
    if (!is_free(watch, surface) && gap.piece != NONE && is_free(watch, gap.piece))
        gap.width = INFINITY;
    return (Contact){.surface = pieces[surface].boundary,
                     .kind = is_free(watch, surface) ? CONTACT_OF_SURFACE : CONTACT_OF_WALL,
                     .other = gap.piece == NONE ? watch->axis : pieces[gap.piece].boundary,
                     .at = at,
                     .gap = gap.width < reach_of(watch, surface) ? gap.width : INFINITY,
                     .touch_gap = fmin(TOUCH_GAP * watch->border.scale[surface], SHUT_SLOPE * run)};
}

static double run_from_passing_line(const Watch *watch, Vec2 at) {
    const Mesh *mesh = watch->mesh;
    double run = INFINITY;
    for (int k = 0; k < watch->extension_count; k++)
        if (watch->extensions[k].is_passing) {
            const Extension *line = &watch->extensions[k];
            const int corner = mesh->layout.pieces[line->piece].corner[line->end];
            run = fmin(run, vec_distance(at, watch->x[mesh->corner_node[corner]]));
        }
    return run;
}

static void keep_closer(Watch *watch, Contact contact) {
    contact.touch_gap =
        fmin(contact.touch_gap, SHUT_SLOPE * run_from_passing_line(watch, contact.at));
    if (contact_clearance(&contact) < contact_clearance(watch->closest))
        *watch->closest = contact;
}

static void consider(Watch *watch, int surface, Vec2 at, Gap gap) {
    keep_closer(watch, approach(watch, surface, at, gap, INFINITY));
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

static double look_across(Watch *watch, const Stretch *stretch, double z, int side) {
    const Probe probe = probe_from(stretch, z, side, reach_of(watch, stretch->piece), WEDGE_SLOPE);
    Gap gap = border_gap(&watch->border, &probe);
    if (watch->rules->axisymmetric && is_free(watch, stretch->piece)) {
        const Gap to_axis = border_axis_gap(&watch->border, &probe, watch->rules->axisymmetric);
        gap = to_axis.width < gap.width ? to_axis : gap;
    }
    const double run = run_from_wall(watch, stretch->piece, gap.piece, probe.at);
    keep_closer(watch, approach(watch, stretch->piece, probe.at, gap, run));
    return gap.width;
}

/* Look from the nodes, and from where a parabola through their gaps is lowest. */
static void watch_edge(Watch *watch, int index) {
    const Stretch *stretch = &watch->border.stretches[index];
    const bool is_short = parabola_length(&stretch->arc) < reach_of(watch, stretch->piece) / 2;
    for (int side = LEFT; side <= RIGHT; side++) {
        const double middle = look_across(watch, stretch, 0.5, side);
        if (isinf(middle) && is_short) /* nothing is near its ends either */
            continue;
        const double start = look_across(watch, stretch, 0, side);
        const double end = look_across(watch, stretch, 1, side);
        const double bend = start - 2 * middle + end;
        if (isfinite(bend) && fabs(start - end) < 2 * bend)
            look_across(watch, stretch, 0.5 + (start - end) / (4 * bend), side);
    }
    consider(watch, stretch->piece, stretch->arc.middle, border_crossing(&watch->border, index));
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
    const int node = watch->mesh->corner_node[corner];
    if (node == NONE || watch->surface_at[corner] != NONE)
        return;
    Tip tip = {watch, watch->x[node]};
    KdSearch search = {tip.at, 1, NULL, distance_to_surface, &tip, NEAR * watch->border.width,
                       NONE};
    kd_tree_search(&watch->border.tree, &search);
    if (search.id != NONE)
        consider(watch, watch->border.stretches[search.id].piece, tip.at,
                 (Gap){search.least, piece});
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
            consider(watch, surface, watch->x[mesh->corner_node[corner]], (Gap){gap, index});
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
        keep_closer(watch, (Contact){.surface = piece->boundary,
                                     .other = NONE,
                                     .at = curve_point(&piece->curve, s[0]),
                                     .gap = length,
                                     .touch_gap = TOUCH_GAP / 2 * clipping_scale(watch, piece),
                                     .kind = CONTACT_WALL_VANISHES});
}

/* The extension of a wall, from where the surface now ends on it. */
typedef struct {
    const Piece *wall;
    int piece;
    double from, sense, range;
    double foot; /* of the latest point, from which the next is sought */
} Beyond;

static bool lies_beyond(const Beyond *beyond, double s) {
    const double advance = extension_advance(&beyond->wall->curve, beyond->from, beyond->sense, s);
    return advance > 0 && advance < beyond->range;
}

static double run_from_any_wall(const Watch *watch, Vec2 at) {
    const Mesh *mesh = watch->mesh;
    double run = INFINITY;
    for (int p = 0; p < mesh->layout.piece_count; p++)
        for (int end = 0; end < 2 && !is_free(watch, p); end++) {
            const int corner = mesh->layout.pieces[p].corner[end];
            if (watch->surface_at[corner] != NONE)
                run = fmin(run, vec_distance(at, watch->x[mesh->corner_node[corner]]));
        }
    return run;
}

/* Where an edge comes nearest to the wall, by a parabola through the heights of its nodes. */
static double lowest_place(const double height[3]) {
    const double bend = height[0] - 2 * height[1] + height[2];
    const double z = 0.5 + (height[0] - height[2]) / (4 * bend);
    return z > BESIDE_END && z < 1 - BESIDE_END ? z : 0.5;
}

/* Fluid may lie behind the extension, so an edge has crossed it only if it is on both sides, or
 * leaves the wall on the wrong one. Heights count from a contact line, which may be a little off
 * a curved wall. */
static void watch_edge_beyond(Watch *watch, Beyond *beyond, const Stretch *stretch) {
    const Parabola *arc = &stretch->arc;
    double height[3];
    for (int k = 0; k < 3; k++) {
        const Elevation node =
            elevation_above(beyond->wall, parabola_point(arc, k / 2.0), beyond->foot);
        beyond->foot = node.s;
        height[k] = node.height;
    }
    const double least = fmin(fabs(height[0]), fmin(fabs(height[1]), fabs(height[2])));
    if (least > parabola_length(arc))
        return;
    double places[] = {0, 0.5, 1, lowest_place(height)}, base = 0;
    double side = copysign(1, height[1]);
    for (int k = 0; k < 3; k += 2)
        if (fabs(height[k]) < TOUCH_GAP * watch->border.scale[stretch->piece] &&
            run_from_any_wall(watch, k ? arc->end : arc->start) == 0) {
            places[k] = k ? 1 - BESIDE_END : BESIDE_END;
            base = height[k];
            side = 1;
        }
    for (int k = 0; k < 4; k++) {
        const Vec2 at = parabola_point(arc, places[k]);
        const Elevation point = elevation_above(beyond->wall, at, beyond->foot);
        if (!lies_beyond(beyond, point.s))
            continue;
        const Gap gap = {side * (point.height - base), beyond->piece};
        Contact contact = approach(watch, stretch->piece, at, gap, run_from_any_wall(watch, at));
        contact.on_extension = true;
        keep_closer(watch, contact);
    }
}

static void watch_extension(Watch *watch, const Extension *extension) {
    const Mesh *mesh = watch->mesh;
    const Piece *wall = &mesh->layout.pieces[extension->piece];
    const double from = piece_slid_end(mesh, watch->x, wall, extension->end);
    const double sense = extension_sense(wall, extension->end);
    Beyond beyond = {wall, extension->piece, from, sense, sense * (extension->limit - from), from};
    for (int edge = 0; edge < mesh->edge_count; edge++)
        if (is_free(watch, mesh->edges[edge].piece))
            watch_edge_beyond(watch, &beyond, &watch->border.stretches[edge]);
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
                            const Extension *extensions, int extension_count, Contact *contact,
                            Error *error) {
    *contact = (Contact){.surface = NONE, .other = NONE, .gap = INFINITY, .touch_gap = 1};
    Arena arena = {0};
    Watch watch = {mesh,           x,    rules,   {.arena = &arena, .layout = &mesh->layout},
                   NULL,           NONE, contact, extensions,
                   extension_count};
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
    for (int k = 0; ready && k < extension_count; k++)
        if (!extensions[k].is_passing)
            watch_extension(&watch, &extensions[k]);
    arena_release(&arena);
    return ready ? STATUS_OK : FAIL_MEMORY(error);
}
