/* Up to two pieces of wall meet at a line: piece 0 reaches it, and piece 1 leaves it. One is wet.
 * The other is wet with a second fluid, or dry, or missing if the layout ends at the surface. */
#include "mesh/remeshing/line_move.h"

#include "mesh/extension.h"
#include "mesh/periodic/seams.h"

/* The surface follows its end over this many times the distance of the move, or over all its
 * length. That leaves the angle as it is. A tighter bend would show as a spike of pressure. */
static const double following = 500;

typedef struct {
    Arena *arena;
    const LineMove *move;
    Retraced *outline;
    Layout *layout;
    int corner; /* of the layout, at the line */
} Edit;

static bool ends_at(const Piece *piece, int corner) {
    return piece->corner[0] == corner || piece->corner[1] == corner;
}

/* A dry piece may run either way. */
static int end_at_line(const Edit *edit, const Piece *piece) {
    return piece->corner[1] == edit->corner;
}

static int find_surface(const Edit *edit) {
    const Layout *layout = edit->layout;
    const Vec2 at = edit->outline->x[edit->move->node];
    for (int p = 0; p < layout->piece_count; p++)
        if (edit->outline->traced[p] &&
            vec_distance(layout->corners[layout->pieces[p].corner[edit->move->side]], at) == 0)
            return p;
    return NONE;
}

static const Piece *surface_of(const Edit *edit) {
    const Layout *layout = edit->layout;
    int p = 0;
    while (!edit->outline->traced[p] || layout->pieces[p].corner[edit->move->side] != edit->corner)
        p++;
    return &layout->pieces[p];
}

/* The outside has no walls, but for those of still solids. */
static bool borders(const Layout *layout, const Piece *piece, int region) {
    return (region != NONE || piece_is_still(layout, piece)) &&
           (piece->region[LEFT] == region || piece->region[RIGHT] == region);
}

/* The region between the surface and piece k. */
static int region_on(const Edit *edit, int k) {
    return surface_of(edit)->region[k == edit->move->side ? LEFT : RIGHT];
}

/* Piece k, or NULL. */
static Piece *find_wall(const Edit *edit, int k) {
    const int wet = edit->move->side;
    for (int p = 0; p < edit->layout->piece_count; p++) {
        Piece *piece = &edit->layout->pieces[p];
        if (!edit->outline->traced[p] && ends_at(piece, edit->corner) &&
            borders(edit->layout, piece, region_on(edit, k)) &&
            (k == wet || !borders(edit->layout, piece, region_on(edit, wet))))
            return piece;
    }
    return NULL;
}

/* What lies in the solid stays with the piece that is spared, if there is one. */
static void replace_corner(Layout *layout, int old, int corner, const Piece *spared,
                           const Piece *ahead) {
    for (int i = 0; i < 2 * layout->piece_count; i++) {
        Piece *piece = &layout->pieces[i / 2];
        const bool is_in_solid =
            piece_is_buried(layout, piece) || (piece_is_still(layout, piece) && piece != ahead);
        if (piece->corner[i % 2] == old && piece != spared && !(spared && is_in_solid))
            piece->corner[i % 2] = corner;
    }
}

static void remove_piece(Retraced *outline, int p) {
    const int last = --outline->layout.piece_count;
    outline->layout.pieces[p] = outline->layout.pieces[last];
    outline->traced[p] = outline->traced[last];
    outline->sources[p] = outline->sources[last];
}

/* Let a piece end at the line at this parameter of a wall, on the lap of a closed curve that it is
 * on. One that has come through a periodic boundary has another parameter than the wall. */
static void set_end(const Edit *edit, Piece *piece, const Piece *wall, double s) {
    double *own = &piece->s[end_at_line(edit, piece)];
    const Vec2 at = curve_point(&wall->curve, s);
    if (layout_is_recut(edit->layout))
        s = curve_project(&piece->curve, at, *own);
    const double lap = curve_range(&piece->curve);
    *own = piece->curve.closed ? s + lap * round((*own - s) / lap) : s;
}

/* The number of pieces round a region that end at a corner. */
static int degree_of(const Layout *layout, int corner, int region) {
    int degree = 0;
    for (int p = 0; p < layout->piece_count; p++)
        degree +=
            ends_at(&layout->pieces[p], corner) && borders(layout, &layout->pieces[p], region);
    return degree;
}

/* Whether nothing but the next wall goes on from the far end of the piece ahead of a line. */
static bool leads_on(const Edit *edit, int far, int region) {
    const Layout *layout = edit->layout;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        if (ends_at(piece, far) && region_flows(layout, piece->region[RIGHT]))
            return false;
    return degree_of(layout, far, region) == 2;
}

/* The piece between the line and the corner goes, and the one behind the line grows. */
static Status arrive(const Edit *edit, Error *error) {
    const int from = edit->move->from;
    const Piece *wall = &edit->move->wall[from];
    const Vec2 corner = curve_point(&wall->curve, wall->s[!from]);
    Layout *layout = edit->layout;
    Piece *behind = find_wall(edit, from);
    const Piece *ahead = find_wall(edit, !from);
    const double rounding = 0.01 * edit->move->distance;
    if (behind)
        set_end(edit, behind, wall, wall->s[!from]);
    if (ahead && vec_distance(layout->corners[edit->corner], corner) > rounding) {
        const int far = ahead->corner[!end_at_line(edit, ahead)];
        if (vec_distance(layout->corners[far], corner) > rounding ||
            !leads_on(edit, far, region_on(edit, !from)))
            return FAIL(error, STATUS_RETRY, "another boundary ends there too");
        remove_piece(edit->outline, (int)(ahead - layout->pieces));
        replace_corner(layout, far, edit->corner, NULL, NULL);
    }
    layout->corners[edit->corner] = corner;
    return STATUS_OK;
}

/* The piece ahead of the line shrinks, and a new one lies between the corner and the line. */
static void depart(Edit *edit) {
    const int onto = edit->move->onto;
    Layout *layout = edit->layout;
    Piece passed = edit->move->wall[onto];
    const double s = passed.s[!onto];
    passed.s[onto] = s + extension_sense(&passed, onto) * edit->move->distance /
                             vec_length(curve_derivative(&passed.curve, s));
    Piece *ahead = find_wall(edit, onto);
    const Piece *behind = find_wall(edit, !onto);
    if (ahead)
        set_end(edit, ahead, &passed, passed.s[onto]);
    if (behind) {
        passed.region[LEFT] = region_on(edit, !onto);
        passed.corner[!onto] = edit->corner;
        passed.corner[onto] = layout->corner_count++;
        replace_corner(layout, edit->corner, passed.corner[onto], behind, ahead);
        edit->corner = passed.corner[onto];
        edit->outline->traced[layout->piece_count] = false;
        layout->pieces[layout->piece_count++] = passed;
        if (layout_precedence(layout, passed.region) < 0)
            piece_reverse(&layout->pieces[layout->piece_count - 1]);
    }
    layout->corners[edit->corner] = curve_point(&passed.curve, passed.s[onto]);
}

/* A dry piece at the line that is not its wall is a part of the domain's outline under the solid.
 */
static void bury_other_pieces(const Edit *edit) {
    const Piece *dry_wall = find_wall(edit, !edit->move->side);
    for (int p = 0; p < edit->layout->piece_count; p++) {
        Piece *piece = &edit->layout->pieces[p];
        if (ends_at(piece, edit->corner) && piece_is_dry(edit->layout, piece) && piece != dry_wall)
            piece->origin = NONE;
    }
}

static void mark_pinned(const Edit *edit, bool is_pinned) {
    for (int i = 0; i < 2 * edit->layout->piece_count; i++)
        if (edit->layout->pieces[i / 2].corner[i % 2] == edit->corner)
            edit->layout->pieces[i / 2].holds_line[i % 2] = is_pinned;
}

/* Node i of a traced piece, counted from its start. */
static int traced_node(const Mesh *old, const int *sources, int i) {
    return i == 0 ? old->edges[sources[0]].node[0]
                  : old->edges[sources[(i - 1) / 2]].node[2 - i % 2];
}

/* A node of the surface, whose move is `shift` plus some multiple of `bulge`. */
typedef struct {
    Vec2 x, shift, bulge;
} Follower;

/* From 1 at 0 to 0 at 1, and flat at both. */
static double fade(double way) {
    return way < 1 ? (1 - way * way) * (1 - way * way) : 0;
}

/* The other end stays as it is, angle and all. */
static void shape_moves(const Edit *edit, Follower *nodes, int last) {
    const Vec2 shift =
        vec_sub(edit->layout->corners[edit->corner], edit->outline->x[edit->move->node]);
    double length = 0, way = 0;
    for (int i = 0; i < last; i++)
        length += vec_distance(nodes[i].x, nodes[i + 1].x);
    nodes[edit->move->side * last].shift = shift;
    for (int k = 1; k < last; k++) {
        Follower *node = &nodes[edit->move->side ? last - k : k];
        way += vec_distance(node->x, node[edit->move->side ? 1 : -1].x);
        node->shift = vec_scale(fade(way / fmin(following * edit->move->distance, length)), shift);
        node->bulge = vec_scale(fade(fabs(2 * way / length - 1)),
                                vec_right(vec_unit(vec_sub(node[1].x, node[-1].x))));
    }
}

/* The multiple of the bulge that gives back the volume which the shift sweeps, by Simpson's rule.
 */
static double balancing_bulge(const Follower *nodes, int last, Axis axis) {
    double shifted = 0, bulged = 0;
    for (int i = 0; i < last; i += 2) {
        const Parabola edge = {nodes[i].x, nodes[i + 1].x, nodes[i + 2].x};
        for (int k = 0; k < 3; k++) {
            const Follower *node = &nodes[i + k];
            const Vec2 area = vec_scale((k == 1 ? 4 : 1) * (axis ? axis_radius(axis, node->x) : 1),
                                        vec_right(parabola_tangent(&edge, k / 2.0)));
            shifted += vec_dot(node->shift, area);
            bulged += vec_dot(node->bulge, area);
        }
    }
    return bulged > 0 ? -shifted / bulged : 0;
}

/* The cells at the line are about as small as the move, so an offset of the whole surface that
 * restored the volume afterwards would fold them. */
static void bring_surface(const Edit *edit, const Mesh *old) {
    const int p = (int)(surface_of(edit) - edit->layout->pieces);
    Piece *surface = &edit->layout->pieces[p];
    const int *sources = edit->outline->sources[p], last = 2 * surface->curve.span_count;
    Vec2 *x = edit->outline->x, *points = NEW(edit->arena, Vec2, last + 1);
    Follower *nodes = NEW(edit->arena, Follower, last + 1);
    if (edit->arena->failed)
        return;
    for (int i = 0; i <= last; i++)
        nodes[i].x = x[traced_node(old, sources, i)];
    shape_moves(edit, nodes, last);
    const double bulge = balancing_bulge(nodes, last, edit->move->axisymmetric);
    for (int i = 0; i <= last; i++)
        points[i] = vec_step(vec_add(nodes[i].x, nodes[i].shift), bulge, nodes[i].bulge);
    points[edit->move->side * last] = edit->layout->corners[edit->corner];
    for (int i = 0; i <= last; i++)
        x[traced_node(old, sources, i)] = points[i];
    surface->curve = curve_of_edges(edit->arena, points, last / 2, false);
}

/* For one more piece and one more corner. */
static void make_room(Arena *arena, Retraced *outline) {
    const Retraced old = *outline;
    const int count = old.layout.piece_count;
    outline->layout.pieces = NEW(arena, Piece, count + 1);
    outline->layout.corners = NEW(arena, Vec2, old.layout.corner_count + 1);
    outline->traced = NEW(arena, bool, count + 1);
    outline->sources = NEW(arena, int *, count + 1);
    for (int p = 0; p < count && !arena->failed; p++) {
        outline->layout.pieces[p] = old.layout.pieces[p];
        outline->traced[p] = old.traced[p];
        outline->sources[p] = old.sources[p];
    }
    for (int k = 0; k < old.layout.corner_count && !arena->failed; k++)
        outline->layout.corners[k] = old.layout.corners[k];
}

Status line_move_apply(Arena *arena, const Mesh *old, const LineMove *move, Retraced *outline,
                       Error *error) {
    make_room(arena, outline);
    if (arena->failed)
        return FAIL_MEMORY(error);
    Layout *layout = &outline->layout;
    Edit edit = {arena, move, outline, layout, NONE};
    const int surface = find_surface(&edit);
    if (surface == NONE)
        return FAIL(error, STATUS_RETRY, "no surface ends there");
    edit.corner = layout->pieces[surface].corner[move->side];
    bury_other_pieces(&edit);
    if (move->from != NONE) {
        TRY(arrive(&edit, error));
        bury_other_pieces(&edit);
    }
    mark_pinned(&edit, move->onto == NONE);
    if (move->onto != NONE)
        depart(&edit);
    bring_surface(&edit, old);
    layout_gather_corners(arena, layout, layout->corners, layout->corner_count);
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}
