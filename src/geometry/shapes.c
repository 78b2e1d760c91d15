/* Painting: a fragment of an outline shows where different shapes lie uppermost on its sides. */
#include "geometry/shapes.h"

#include "geometry/overlay.h"

typedef struct {
    Arena *arena; /* for all the work; the layout is copied out of it */
    Error *error;
    const Shape *shapes;
    Overlay overlay;
    Layout layout;           /* its pieces' corners are junctions until they are gathered */
    const OutlineArc **arcs; /* for each piece */
    int *degree;             /* for each junction, the ends of pieces there */
} Painter;

static int uppermost(const Coverage *covers, int count, int side) {
    if (!covers[0].side[side])
        return NONE;
    int shape = count - 1;
    while (!covers[shape].side[side])
        shape--;
    return shape;
}

/* Where outlines run together, the domain's counts; then that of a hole or a still region beside a
 * flow, as a wall stays a wall whatever is painted up to it; then that of the later shape. */
static int border_owner(const Layout *layout, const Coverage *covers, const int region[2]) {
    const int earlier = region[LEFT] < region[RIGHT] ? region[LEFT] : region[RIGHT];
    const int later = region[LEFT] + region[RIGHT] - earlier;
    if (earlier == NONE)
        return 0;
    const bool is_wall = covers[earlier].side[LEFT] != covers[earlier].side[RIGHT] &&
                         layout_precedence(layout, (const int[]){later, earlier}) > 0;
    return is_wall ? earlier : later;
}

static void keep_if_shown(Painter *painter, const Fragment *fragment, Coverage *covers) {
    Layout *layout = &painter->layout;
    overlay_cover(&painter->overlay, fragment, covers);
    const Piece piece = {.curve = fragment->arc->curve,
                         .s = {fragment->s[0], fragment->s[1]},
                         .corner = {fragment->junction[0], fragment->junction[1]},
                         .region = {uppermost(covers, layout->region_count, LEFT),
                                    uppermost(covers, layout->region_count, RIGHT)},
                         .owner = fragment->shape};
    if (piece.region[LEFT] == piece.region[RIGHT] ||
        border_owner(layout, covers, piece.region) != fragment->shape)
        return;
    painter->degree[piece.corner[0]]++;
    painter->degree[piece.corner[1]]++;
    painter->arcs[layout->piece_count] = fragment->arc;
    layout->pieces[layout->piece_count++] = piece;
}

/* Lengthen a piece by the next of its arc, unless a third ends between them. */
static bool absorb(const Painter *painter, Piece *piece, const Piece *next, double turn) {
    if (piece->corner[1] != next->corner[0] || painter->degree[piece->corner[1]] != 2)
        return false;
    piece->s[1] = next->s[1] + turn;
    piece->corner[1] = next->corner[1];
    return true;
}

/* Undo the cuts of outlines that do not show, and the seams of closed curves. */
static void join_pieces(Painter *painter) {
    Piece *pieces = painter->layout.pieces;
    int count = 0;
    for (int k = 0; k < painter->layout.piece_count;) {
        const OutlineArc *arc = painter->arcs[k];
        const int first = count;
        for (; k < painter->layout.piece_count && painter->arcs[k] == arc; k++)
            if (count == first || !absorb(painter, &pieces[count - 1], &pieces[k], 0)) {
                painter->arcs[count] = arc;
                pieces[count++] = pieces[k];
            }
        if (arc->curve.closed && count - first > 1 &&
            absorb(painter, &pieces[count - 1], &pieces[first], arc->s[1] - arc->s[0]))
            pieces[first] = pieces[--count];
    }
    painter->layout.piece_count = count;
}

/* Put the fluid, or else the later shape, on the left. */
static void orient(const Layout *layout, Piece *piece) {
    const int precedence = layout_precedence(layout, piece->region);
    if (precedence != 0 ? precedence < 0 : piece->region[RIGHT] > piece->region[LEFT])
        piece_reverse(piece);
}

static Status name_piece(Painter *painter, Piece *piece, const OutlineArc *arc) {
    Layout *layout = &painter->layout;
    const int left = layout_fluid(layout, piece->region[LEFT]);
    const int right = layout_fluid(layout, piece->region[RIGHT]);
    const bool ends_fluid =
        right == NONE || (left != right && region_is_still(layout, piece->region[RIGHT]));
    const char *name = arc->named || ends_fluid ? arc->name : NULL;
    piece->boundary = layout_name_boundary(painter->arena, layout, name);
    if (name || left == right)
        return STATUS_OK;
    const Vec2 at = curve_point(&piece->curve, (piece->s[0] + piece->s[1]) / 2);
    return FAIL_AT(painter->error, arc->source,
                   "the outline is a boundary near (%g, %g)%s; give it a name", at.x, at.y,
                   piece_has_flow(layout, piece) ? " and needs a condition" : "");
}

/* Where shapes of one fluid overlap, the name of an outline is for the part that bounds the fluid.
 */
static void unname_inner_borders(Layout *layout) {
    for (Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        for (int k = 0; k < layout->piece_count && piece_is_inner(layout, piece); k++) {
            const Piece *other = &layout->pieces[k];
            if (other->boundary == piece->boundary && !piece_is_dry(layout, other) &&
                !piece_is_inner(layout, other))
                piece->boundary = NONE;
        }
}

/* Round each region, as many pieces must reach a corner as leave it. Outlines that stay within a
 * few tolerances of each other can break that. */
static Status check_closed(const Painter *painter) {
    const Layout *layout = &painter->layout;
    long long *balance = NEW(painter->arena, long long, layout->corner_count);
    if (!balance)
        return FAIL_MEMORY(painter->error);
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        const int step = piece->region[LEFT] - piece->region[RIGHT];
        balance[piece->corner[0]] += step;
        balance[piece->corner[1]] -= step;
    }
    for (int k = 0; k < 2 * layout->piece_count; k++) {
        const Piece *piece = &layout->pieces[k / 2];
        const Vec2 at = layout->corners[piece->corner[k % 2]];
        if (balance[piece->corner[k % 2]] != 0)
            return FAIL_AT(painter->error, &painter->shapes[piece->owner].source,
                           "outlines all but coincide near (%g, %g); make them meet exactly or "
                           "move them apart",
                           at.x, at.y);
    }
    return STATUS_OK;
}

static Status check_shown(const Painter *painter) {
    const Layout *layout = &painter->layout;
    bool *shown = NEW(painter->arena, bool, layout->region_count);
    if (!shown)
        return FAIL_MEMORY(painter->error);
    bool has_fluid = false;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        shown[piece->region[LEFT]] = true;
        if (piece->region[RIGHT] != NONE)
            shown[piece->region[RIGHT]] = true;
        has_fluid |= !piece_is_dry(layout, piece);
    }
    const int cover = layout->piece_count > 0 ? layout->pieces[0].region[LEFT] : 0;
    if (!has_fluid && cover > 0 && layout->regions[0].fluid != NONE)
        return FAIL_AT(painter->error, &painter->shapes[cover].source,
                       "the shapes leave no room for fluid, as this hole covers the first shape; "
                       "check the units of its size and position");
    if (!has_fluid)
        return FAIL_AT(painter->error, &painter->shapes[0].source,
                       "the shapes leave no room for fluid; the domain needs a fluid and an area, "
                       "and holes must not cover it");
    for (int k = 1; k < layout->region_count; k++)
        if (!shown[k])
            return FAIL_AT(
                painter->error, &painter->shapes[k].source,
                "nothing shows of this shape: it lies outside the first shape or under "
                "later ones, or is too small; let it overlap the first shape, or remove it");
    return STATUS_OK;
}

/* Whether a fragment is a side of a hole, with neither the domain nor another hole beyond it. */
static bool is_hidden(const Painter *painter, const Fragment *fragment, Coverage *covers) {
    if (fragment->shape == 0 || painter->shapes[fragment->shape].fluid != NONE)
        return false;
    overlay_cover(&painter->overlay, fragment, covers);
    for (int k = 0; k < painter->layout.region_count; k++)
        if (covers[k].side[RIGHT] && (k == 0 || painter->shapes[k].fluid == NONE))
            return false;
    return true;
}

static void add_hidden_pieces(Painter *painter, Coverage *covers) {
    Layout *layout = &painter->layout;
    for (int k = 0; k < painter->overlay.fragment_count; k++) {
        const Fragment *fragment = &painter->overlay.fragments[k];
        if (!is_hidden(painter, fragment, covers))
            continue;
        const int index = layout->piece_count + layout->hidden_count++;
        painter->arcs[index] = fragment->arc;
        layout->pieces[index] =
            (Piece){.curve = fragment->arc->curve,
                    .s = {fragment->s[1], fragment->s[0]},
                    .corner = {NONE, NONE},
                    .region = {NONE, fragment->shape},
                    .boundary = layout_name_boundary(painter->arena, layout, fragment->arc->name),
                    .owner = fragment->shape,
                    .origin = index};
    }
}

static Status trace_shapes(Painter *painter, int count) {
    Layout *layout = &painter->layout;
    Outline *outlines = NEW(painter->arena, Outline, count);
    layout->regions = NEW(painter->arena, Region, count);
    if (painter->arena->failed)
        return FAIL_MEMORY(painter->error);
    int arc_count = 0;
    for (int k = 0; k < count; k++) {
        const Shape *shape = &painter->shapes[k];
        TRY(shape_outline(painter->arena, shape, &outlines[k], painter->error));
        layout->regions[layout->region_count++] =
            (Region){.name = shape->name, .fluid = shape->fluid, .still = shape->still};
        arc_count += outlines[k].count;
    }
    layout->boundary_names = NEW(painter->arena, const char *, arc_count);
    for (int k = 0; k < count; k++)
        for (int j = 0; j < outlines[k].count; j++)
            (void)layout_name_boundary(painter->arena, layout, outlines[k].arcs[j].name);
    return overlay_build(painter->arena, outlines, count, &painter->overlay, painter->error);
}

static Status paint(Painter *painter, int count) {
    Layout *layout = &painter->layout;
    const Overlay *overlay = &painter->overlay;
    TRY(trace_shapes(painter, count));
    Coverage *covers = NEW(painter->arena, Coverage, count);
    layout->pieces = NEW(painter->arena, Piece, overlay->fragment_count);
    painter->arcs = NEW(painter->arena, const OutlineArc *, overlay->fragment_count);
    painter->degree = NEW(painter->arena, int, overlay->junction_count);
    if (painter->arena->failed)
        return FAIL_MEMORY(painter->error);
    for (int k = 0; k < overlay->fragment_count; k++)
        keep_if_shown(painter, &overlay->fragments[k], covers);
    join_pieces(painter);
    for (int k = 0; k < layout->piece_count; k++) {
        orient(layout, &layout->pieces[k]);
        layout->pieces[k].origin = k;
    }
    layout_gather_corners(painter->arena, layout, overlay->junctions, overlay->junction_count);
    if (painter->arena->failed)
        return FAIL_MEMORY(painter->error);
    TRY(check_closed(painter));
    TRY(check_shown(painter));
    for (int k = 0; k < layout->piece_count; k++)
        TRY(name_piece(painter, &layout->pieces[k], painter->arcs[k]));
    unname_inner_borders(layout);
    add_hidden_pieces(painter, covers);
    return STATUS_OK;
}

static bool is_covered(const Painter *painter, const Fragment *fragment, Coverage *covers) {
    const Layout *layout = &painter->layout;
    if (fragment->shape == 0 || region_flows(layout, fragment->shape))
        return false;
    overlay_cover(&painter->overlay, fragment, covers);
    const int region = uppermost(covers, layout->region_count, RIGHT);
    return layout_fluid(layout, region) == NONE &&
           uppermost(covers, layout->region_count, LEFT) == region;
}

static void add_covered_pieces(Arena *arena, const Painter *painter, double horizon,
                               Layout *layout) {
    const Overlay *overlay = &painter->overlay;
    Coverage *covers = NEW(arena, Coverage, layout->region_count);
    layout->covered = NEW(arena, Piece, overlay->fragment_count);
    for (int k = 0; k < overlay->fragment_count && !arena->failed; k++) {
        const Fragment *fragment = &overlay->fragments[k];
        if (!is_covered(painter, fragment, covers))
            continue;
        Piece *piece = &layout->covered[layout->covered_count++];
        *piece = (Piece){.curve = curve_copy(arena, &fragment->arc->curve),
                         .s = {fragment->s[0], fragment->s[1]},
                         .owner = fragment->shape};
        if (!arena->failed)
            piece->track = track_attach(arena, fragment->arc->track, &piece->curve, horizon);
    }
}

/* Give the copy of the painted layout what it needs to follow its walls in time. */
static void add_motion(Arena *arena, const Painter *painter, double horizon, Layout *layout) {
    bool moves = false;
    for (int k = 0; k < layout->piece_count + layout->hidden_count && !arena->failed; k++) {
        Piece *piece = &layout->pieces[k];
        piece->track = track_attach(arena, painter->arcs[k]->track, &piece->curve, horizon);
        moves |= piece->track != NULL;
    }
    if (moves)
        add_covered_pieces(arena, painter, horizon, layout);
}

Status shapes_layout(Arena *arena, const Shape *shapes, int count, double horizon, Layout *layout,
                     Error *error) {
    if (count < 1)
        return FAIL(error, STATUS_BAD_INPUT, "there must be at least one shape");
    Arena scratch = {0};
    Painter painter = {.arena = &scratch, .error = error, .shapes = shapes};
    const Status status = paint(&painter, count);
    if (status == STATUS_OK)
        *layout = layout_copy(arena, &painter.layout);
    if (status == STATUS_OK)
        add_motion(arena, &painter, horizon, layout);
    arena_release(&scratch);
    return arena->failed ? FAIL_MEMORY(error) : status;
}
