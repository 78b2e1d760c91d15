#include "mesh/generating/border.h"

enum { MAX_HALVINGS = 16 };
static const double MAX_TURN = 0.3;    /* of a stretch that follows a curve */
static const double MAX_MISFIT = 2e-3; /* from the curve, in the stretch's lengths */

Stretch stretch_of_curve(const Layout *layout, int piece, double from, double middle, double to) {
    const Curve *curve = &layout->pieces[piece].curve;
    const Parabola arc = {curve_point(curve, from), curve_point(curve, middle),
                          curve_point(curve, to)};
    return (Stretch){arc, {from, middle, to}, piece, 0};
}

void border_add(Border *border, Stretch stretch) {
    if (RESERVE(border->arena, border->stretches, border->capacity, border->count + 1))
        border->stretches[border->count++] = stretch;
}

void border_add_mesh_edges(Border *border, const Mesh *mesh, const Vec2 *x) {
    if (!RESERVE(border->arena, border->stretches, border->capacity,
                 border->count + mesh->edge_count))
        return;
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++)
        border_add(border, (Stretch){parabola_of_edge(edge, x),
                                     {edge->s[0], edge->s[1], edge->s[2]},
                                     edge->piece,
                                     0});
}

static void follow_span(Border *border, int piece, double from, double to, int halvings) {
    const Stretch stretch = stretch_of_curve(border->layout, piece, from, (from + to) / 2, to);
    const Vec2 quarter = curve_point(&border->layout->pieces[piece].curve, (3 * from + to) / 4);
    const double misfit = vec_distance(quarter, parabola_point(&stretch.arc, 0.25));
    if (halvings < MAX_HALVINGS && (parabola_turn(&stretch.arc) > MAX_TURN ||
                                    misfit > MAX_MISFIT * parabola_length(&stretch.arc))) {
        follow_span(border, piece, from, stretch.s[1], halvings + 1);
        follow_span(border, piece, stretch.s[1], to, halvings + 1);
    } else {
        border_add(border, stretch);
    }
}

/* The joints of a curve's spans, numbered on through the laps of a closed one. */
static double joint(const Curve *curve, int number) {
    const int count = curve->span_count, index = (number % count + count) % count;
    const int lap = (number - index) / count;
    return curve->spans[index].s[0] + lap * curve_range(curve);
}

/* Span by span, so that no feature is stepped over. */
void border_add_curve(Border *border, int piece, double from, double to) {
    const Curve *curve = &border->layout->pieces[piece].curve;
    const double laps = (fmin(from, to) - curve_start(curve)) / curve_range(curve);
    const int first_lap = curve->closed ? (int)floor(laps) : 0;
    const int joints = (curve->closed ? 2 : 1) * curve->span_count;
    const double sense = to > from ? 1 : -1, sliver = 1e-6 * fabs(to - from) / joints;
    for (int k = 0; k <= joints; k++) {
        const double s = joint(curve, first_lap * curve->span_count + (sense > 0 ? k : joints - k));
        if (sense * (s - from) > sliver && sense * (to - s) > sliver) {
            follow_span(border, piece, from, s, 0);
            from = s;
        }
    }
    follow_span(border, piece, from, to, 0);
}

static double length_to(const Stretch *stretch, double z) {
    return stretch->along + z * parabola_length(&stretch->arc);
}

static void measure_scales(Border *border, const KdItem *items, Box *of_boundary) {
    const Layout *layout = border->layout;
    Box whole = box_empty();
    for (int k = 0; k < layout->boundary_count; k++)
        of_boundary[k] = box_empty();
    for (int k = 0; k < border->count; k++) {
        const Piece *piece = &layout->pieces[border->stretches[k].piece];
        if (!piece_is_dry(layout, piece))
            whole = box_join(whole, items[k].box);
        if (piece->boundary != NONE)
            of_boundary[piece->boundary] = box_join(of_boundary[piece->boundary], items[k].box);
    }
    border->width = fmin(box_sides(whole).x, box_sides(whole).y);
    for (int k = 0; k < layout->piece_count; k++) {
        const int boundary = layout->pieces[k].boundary;
        const Vec2 sides = box_sides(boundary == NONE ? whole : of_boundary[boundary]);
        border->scale[k] = fmin(border->width, fmax(sides.x, sides.y));
    }
}

bool border_index(Border *border) {
    Arena *arena = border->arena;
    KdItem *items = NEW(arena, KdItem, border->count);
    Box *of_boundary = NEW(arena, Box, border->layout->boundary_count);
    border->span = arena_alloc(arena, (size_t)border->layout->piece_count, sizeof *border->span);
    border->scale = NEW(arena, double, border->layout->piece_count);
    if (arena->failed)
        return false;
    for (int k = 0; k < border->count; k++) {
        int *span = border->span[border->stretches[k].piece];
        if (span[1] == 0)
            span[0] = k;
        span[1] = k + 1;
        border->stretches[k].along = k == span[0] ? 0 : length_to(&border->stretches[k - 1], 1);
        items[k] = (KdItem){k, parabola_box(&border->stretches[k].arc), 0};
    }
    measure_scales(border, items, of_boundary);
    border->tree = kd_tree_build(arena, items, border->count);
    return !arena->failed;
}

Probe probe_from(const Stretch *stretch, double z, int side, double reach, double wedge) {
    const Vec2 right = vec_unit(vec_right(parabola_tangent(&stretch->arc, z)));
    return (Probe){parabola_point(&stretch->arc, z),
                   vec_scale(side == RIGHT ? 1 : -1, right),
                   stretch->piece,
                   length_to(stretch, z),
                   reach,
                   wedge};
}

static Vec2 piece_end(const Border *border, int piece, int end) {
    const int *span = border->span[piece];
    return end == 0 ? border->stretches[span[0]].arc.start : border->stretches[span[1] - 1].arc.end;
}

static bool opens_from_end(const Border *border, const Probe *probe, int end, double width) {
    return width >= probe->wedge * vec_distance(probe->at, piece_end(border, probe->piece, end));
}

/* Whether the gap to a point z of another stretch closes at a corner, or round a tip. */
static bool is_wedge(const Border *border, const Probe *probe, const Stretch *other, double z,
                     double width) {
    const int *own = border->layout->pieces[probe->piece].corner;
    const int *others = border->layout->pieces[other->piece].corner;
    if (other->piece == probe->piece) {
        double path = fabs(length_to(other, z) - probe->along);
        if (own[0] == own[1])
            path = fmin(path,
                        length_to(&border->stretches[border->span[probe->piece][1] - 1], 1) - path);
        return width >= probe->wedge * path / 2;
    }
    for (int end = 0; end < 2; end++)
        if ((own[end] == others[0] || own[end] == others[1]) &&
            opens_from_end(border, probe, end, width))
            return true;
    return false;
}

typedef struct {
    const Border *border;
    const Probe *probe;
    int wedge; /* a piece that it has passed over as the side of a wedge */
} Look;

static double gap_to_stretch(void *context, int index) {
    Look *look = context;
    const Probe *probe = look->probe;
    const Stretch *stretch = &look->border->stretches[index];
    const Parabola *arc = &stretch->arc;
    const double z = parabola_nearest(arc, probe->at);
    const Vec2 across = vec_sub(parabola_point(arc, z), probe->at);
    const double width = vec_length(across);
    const bool underfoot = stretch->piece == probe->piece && width < 1e-6 * parabola_length(arc);
    if (underfoot || !disc_in_view(across, 0, probe->direction))
        return INFINITY;
    if (!is_wedge(look->border, probe, stretch, z, width))
        return width;
    look->wedge = stretch->piece;
    return INFINITY;
}

Gap border_gap(const Border *border, const Probe *probe) {
    Look look = {border, probe, NONE};
    KdSearch search = {probe->at, 1, &probe->direction, gap_to_stretch, &look, probe->reach, NONE};
    kd_tree_search(&border->tree, &search);
    if (search.id == NONE)
        return (Gap){.width = INFINITY, .piece = look.wedge};
    const Stretch *other = &border->stretches[search.id];
    return (Gap){search.least, other->piece,
                 parabola_point(&other->arc, parabola_nearest(&other->arc, probe->at))};
}

Gap border_axis_gap(const Border *border, const Probe *probe, Axis axis) {
    const double radius = axis_radius(axis, probe->at), rounding = 1e-9 * border->width;
    const Vec2 foot = vec_step(probe->at, -radius, axis_outward(axis));
    if (radius < -rounding)
        return (Gap){radius, NONE, foot};
    bool seen = radius < probe->reach &&
                disc_in_view(vec_scale(-1, axis_outward(axis)), 0, probe->direction);
    for (int end = 0; end < 2; end++)
        if (axis_radius(axis, piece_end(border, probe->piece, end)) < rounding &&
            opens_from_end(border, probe, end, fabs(radius)))
            seen = false;
    return (Gap){seen ? radius : INFINITY, NONE, foot};
}

typedef struct {
    const Border *border;
    int stretch;
    Gap deepest;
} Crossing;

/* Never a winning cost, so that the search visits every stretch within its reach. */
static double note_overlap(void *context, int index) {
    Crossing *crossing = context;
    const Stretch *all = crossing->border->stretches;
    const double depth = index == crossing->stretch
                             ? 0
                             : parabola_overlap(&all[crossing->stretch].arc, &all[index].arc);
    if (depth > 0 && -depth < crossing->deepest.width)
        crossing->deepest = (Gap){
            -depth, all[index].piece,
            parabola_point(&all[index].arc,
                           parabola_nearest(&all[index].arc, all[crossing->stretch].arc.middle))};
    return INFINITY;
}

Gap border_crossing(const Border *border, int stretch) {
    const Parabola *arc = &border->stretches[stretch].arc;
    const double reach =
        fmax(vec_distance(arc->start, arc->middle), vec_distance(arc->middle, arc->end));
    Crossing crossing = {border, stretch, {.width = INFINITY, .piece = NONE}};
    KdSearch search = {arc->middle, 1, NULL, note_overlap, &crossing, reach, NONE};
    kd_tree_search(&border->tree, &search);
    return crossing.deepest;
}

/* A hole is gas if a free surface borders it. */
static bool is_solid(const Layout *layout, const MeshRules *rules, int hole) {
    for (int p = 0; p < layout->piece_count; p++)
        if (layout->pieces[p].region[RIGHT] == hole && piece_has_free_rule(layout, rules, p))
            return false;
    return true;
}

bool piece_is_covered(const Layout *layout, const MeshRules *rules, const Piece *piece) {
    if (!piece_is_dry(layout, piece))
        return false;
    if (piece_is_buried(layout, piece) ||
        (piece->boundary != NONE && rules->boundaries[piece->boundary].free))
        return true;
    const int hole = piece->region[LEFT];
    return piece->region[RIGHT] == NONE && piece->owner != hole && is_solid(layout, rules, hole);
}
