#include "mesh/contact.h"

#include "mesh/retrace.h"
#include "mesh/sizing.h"

static const double NEAR = 0.25;        /* of a surface's scale: wider gaps are not reported */
static const double WEDGE_SLOPE = 0.01; /* a contact angle of under 0.6 degrees is a contact */

typedef struct {
    const Mesh *mesh;
    const Vec2 *x;
    const MeshRules *rules;
    Border border;
    int *surface_at; /* for each corner, a free piece that ends there, or NONE */
    int axis;        /* a boundary that lies on it, or NONE */
    Contact *closest;
} Watch;

static bool is_free(const Watch *watch, int piece) {
    return piece_has_free_rule(&watch->mesh->layout, watch->rules, piece);
}

static double reach_of(const Watch *watch, int surface) {
    return NEAR * watch->border.scale[surface];
}

static void consider(Watch *watch, int surface, Vec2 at, Gap gap) {
    const Piece *pieces = watch->mesh->layout.pieces;
    const double touch_gap = TOUCH_GAP * watch->border.scale[surface];
    if (gap.width < reach_of(watch, surface) &&
        gap.width / touch_gap < watch->closest->gap / watch->closest->touch_gap)
        *watch->closest = (Contact){pieces[surface].boundary,
                                    gap.piece == NONE ? watch->axis : pieces[gap.piece].boundary,
                                    at, gap.width, touch_gap};
}

static double look_across(Watch *watch, const Stretch *stretch, double z, int side) {
    const Probe probe = probe_from(stretch, z, side, reach_of(watch, stretch->piece), WEDGE_SLOPE);
    Gap gap = border_gap(&watch->border, &probe);
    if (watch->rules->axisymmetric) {
        const Gap to_axis = border_axis_gap(&watch->border, &probe);
        gap = to_axis.width < gap.width ? to_axis : gap;
    }
    consider(watch, stretch->piece, probe.at, gap);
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

static int boundary_on_axis(const Border *border) {
    for (int k = 0; k < border->count; k++) {
        const Box box = parabola_box(&border->stretches[k].arc);
        if (fmax(box.high.x, -box.low.x) < 1e-9 * border->width)
            return border->layout->pieces[border->stretches[k].piece].boundary;
    }
    return NONE;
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
        if (piece_is_dry(layout, piece))
            add_dry_piece(watch, k);
        else if (is_free(watch, k))
            watch->surface_at[piece->corner[0]] = watch->surface_at[piece->corner[1]] = k;
    }
    if (!border_index(&watch->border))
        return false;
    watch->axis = boundary_on_axis(&watch->border);
    return true;
}

Status mesh_closest_contact(const Mesh *mesh, const Vec2 *x, const MeshRules *rules,
                            Contact *contact, Error *error) {
    *contact = (Contact){.surface = NONE, .other = NONE, .gap = INFINITY, .touch_gap = 1};
    Arena arena = {0};
    Watch watch = {mesh, x, rules, {.arena = &arena, .layout = &mesh->layout}, NULL, NONE, contact};
    const bool ready = prepare(&watch);
    for (int edge = 0; ready && edge < mesh->edge_count; edge++)
        if (is_free(&watch, mesh->edges[edge].piece))
            watch_edge(&watch, edge);
    for (int piece = 0; ready && piece < mesh->layout.piece_count; piece++)
        if (!is_free(&watch, piece)) {
            watch_tip(&watch, piece);
            watch_remainder(&watch, piece);
        }
    arena_release(&arena);
    return ready ? STATUS_OK : FAIL_MEMORY(error);
}
