#include "geometry/layout.h"

#include <string.h>

int *new_indices(Arena *arena, int count) {
    int *indices = NEW(arena, int, count);
    for (int k = 0; indices && k < count; k++)
        indices[k] = NONE;
    return indices;
}

Layout layout_copy(Arena *arena, const Layout *layout) {
    Layout copy = *layout;
    copy.pieces = COPY(arena, Piece, layout->pieces, layout->piece_count + layout->hidden_count);
    copy.corners = COPY(arena, Vec2, layout->corners, layout->corner_count);
    copy.regions = COPY(arena, Region, layout->regions, layout->region_count);
    copy.boundary_names = NEW(arena, const char *, layout->boundary_count);
    if (arena->failed)
        return (Layout){0};
    copy.moves = false;
    copy.covered_count = 0;
    copy.covered = NULL;
    for (int k = 0; k < copy.piece_count + copy.hidden_count; k++) {
        copy.pieces[k].curve = curve_copy(arena, &layout->pieces[k].curve);
        copy.pieces[k].track = NULL;
    }
    for (Region *region = copy.regions; region < copy.regions + copy.region_count; region++) {
        if (region->name)
            region->name = arena_text(arena, region->name);
        if (region->shapes) {
            region->shapes = COPY(arena, bool, region->shapes, layout_drawn_regions(layout));
            region->surfaces = COPY(arena, bool, region->surfaces, layout->boundary_count);
        }
    }
    for (int k = 0; k < copy.boundary_count; k++)
        copy.boundary_names[k] = arena_text(arena, layout->boundary_names[k]);
    return copy;
}

int layout_name_boundary(Arena *arena, Layout *layout, const char *name) {
    if (!name || arena->failed)
        return NONE;
    for (int k = layout->boundary_count - 1; k >= 0; k--)
        if (strcmp(layout->boundary_names[k], name) == 0)
            return k;
    layout->boundary_names[layout->boundary_count] = arena_text(arena, name);
    return layout->boundary_count++;
}

void layout_gather_corners(Arena *arena, Layout *layout, const Vec2 *places, int place_count) {
    int *rank = new_indices(arena, place_count);
    layout->corners = NEW(arena, Vec2, 2 * layout->piece_count);
    layout->corner_count = 0;
    for (int k = 0; !arena->failed && k < 2 * layout->piece_count; k++) {
        int *corner = &layout->pieces[k / 2].corner[k % 2];
        if (rank[*corner] == NONE) {
            layout->corners[layout->corner_count] = places[*corner];
            rank[*corner] = layout->corner_count++;
        }
        *corner = rank[*corner];
    }
}

void piece_reverse(Piece *piece) {
    const Piece old = *piece;
    for (int k = 0; k < 2; k++) {
        piece->s[k] = old.s[1 - k];
        piece->corner[k] = old.corner[1 - k];
        piece->region[k] = old.region[1 - k];
        piece->holds_line[k] = old.holds_line[1 - k];
        piece->rolls[k] = old.rolls[1 - k];
    }
}

static int rank_of(const Layout *layout, int region) {
    return region_flows(layout, region) ? 2 : region_is_still(layout, region);
}

int layout_precedence(const Layout *layout, const int region[2]) {
    return rank_of(layout, region[LEFT]) - rank_of(layout, region[RIGHT]);
}

bool layout_has_flow(const Layout *layout) {
    for (int p = 0; p < layout->piece_count; p++)
        if (piece_has_flow(layout, &layout->pieces[p]))
            return true;
    return false;
}

bool pieces_share_curve(const Piece *a, const Piece *b) {
    return a->boundary == b->boundary && (a->s[1] > a->s[0]) == (b->s[1] > b->s[0]) &&
           a->curve.span_count == b->curve.span_count &&
           memcmp((const char *)a->curve.spans, (const char *)b->curve.spans,
                  (size_t)a->curve.span_count * sizeof(CurveSpan)) == 0;
}

Neighbours layout_neighbours(const Layout *layout, int piece, int end) {
    const int corner = layout->pieces[piece].corner[end];
    Neighbours neighbours = {0, NONE};
    for (int p = layout->piece_count - 1; p >= 0; p--) {
        const Piece *other = &layout->pieces[p];
        neighbours.count +=
            p != piece && (other->corner[0] == corner || other->corner[1] == corner);
        if (other->corner[!end] == corner && piece_has_flow(layout, other))
            neighbours.next = p;
    }
    return neighbours;
}

/* The surfaces are the named wet pieces that were traced from a mesh. */
static bool has_absorbed(const Layout *layout, const Piece *piece, int boundary) {
    for (int side = LEFT; side <= RIGHT && piece->origin == NONE && piece->boundary != NONE;
         side++) {
        const Region *region =
            piece->region[side] == NONE ? NULL : &layout->regions[piece->region[side]];
        if (region && region->surfaces && region->surfaces[boundary])
            return !piece_is_dry(layout, piece);
    }
    return false;
}

bool piece_stands_for(const Layout *layout, const Piece *piece, int boundary) {
    if (piece->boundary == boundary || !has_absorbed(layout, piece, boundary))
        return piece->boundary == boundary;
    for (int p = 0; p < layout->piece_count; p++)
        if (layout->pieces[p].boundary == boundary)
            return false;
    return true;
}
