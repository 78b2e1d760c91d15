/* Without its old seam, and with the corners on the two sides of that made one, an outline lies on
 * a cylinder. It is cut open again at the new place. */
#include "mesh/periodic/parts.h"
#include "mesh/periodic/unroll.h"

typedef struct {
    Parts parts;
    const Layout *layout;
    int *corner;   /* for each of the layout, the one of the cylinder */
    int *winding;  /* for each, 1 if it is a period on from that */
    bool *on_seam; /* for each */
} Cylinder;

static bool is_on_seam(const Cylinder *self, const Piece *piece) {
    return seam_has_piece(&self->parts.recut->seams, self->parts.recut->k, piece);
}

static void glue_corners(Cylinder *self) {
    const Layout *layout = self->layout;
    const Vec2 period = parts_period(&self->parts);
    for (int i = 0; i < 2 * layout->piece_count; i++)
        self->on_seam[layout->pieces[i / 2].corner[i % 2]] |=
            is_on_seam(self, &layout->pieces[i / 2]);
    for (int c = 0; c < layout->corner_count; c++) {
        self->corner[c] = parts_add_corner(&self->parts, layout->corners[c]);
        double least = SEAM_TOLERANCE * vec_length(period);
        for (int low = 0; low < layout->corner_count && self->on_seam[c]; low++) {
            const double miss =
                vec_distance(vec_add(layout->corners[low], period), layout->corners[c]);
            if (self->on_seam[low] && miss < least) {
                least = miss;
                self->corner[c] = low;
                self->winding[c] = 1;
            }
        }
    }
}

/* Contact lines may slide past the drawn seam, so a wall's curve must go on beyond it. */
static void unroll(Parts *parts, Part *part) {
    const Recut *recut = parts->recut;
    Piece *piece = &part->piece;
    const Unrolled wall =
        wall_unroll(parts->arena, recut->drawing, parts_period(parts), piece->origin);
    if (wall.curve.span_count == 0)
        return;
    const double s = (piece->s[0] + piece->s[1]) / 2;
    const Vec2 shift = vec_sub(curve_point(&piece->curve, s), curve_point(&wall.curve, s));
    const Vec2 periods = window_round(&recut->seams.window, shift);
    if (vec_distance(shift, periods) > SEAM_TOLERANCE * vec_length(parts_period(parts)))
        return; /* it has gone on through the other seam */
    piece->curve = curve_shifted(parts->arena, &wall.curve, periods);
    part->lap = wall.lap;
}

/* Where a solid is drawn up to the seam and no further, that part of the seam is its side. */
static bool closes_solid(const Cylinder *self, int p) {
    const Recut *recut = self->parts.recut;
    const Piece *pieces = self->layout->pieces;
    const int image = seam_image(&recut->seams, recut->k, self->layout, p);
    return piece_is_dry(self->layout, &pieces[p]) &&
           (image == NONE || pieces[image].region[LEFT] != pieces[p].region[LEFT]);
}

static void add_piece(Cylinder *self, const Retraced *outline, int p) {
    Part part = {.piece = self->layout->pieces[p],
                 .sources = outline->traced[p] ? outline->sources[p] : NULL};
    if (is_on_seam(self, &part.piece)) {
        if (!closes_solid(self, p))
            return;
        part.piece.boundary = NONE;
    } else if (!seams_have_piece(&self->parts.recut->seams, &part.piece)) {
        unroll(&self->parts, &part);
    }
    for (int end = 0; end < 2; end++) {
        part.winding[end] = self->winding[part.piece.corner[end]];
        part.piece.corner[end] = self->corner[part.piece.corner[end]];
    }
    if (!self->parts.arena->failed)
        parts_add_cut(&self->parts, &part);
}

/* The other seam is drawn afresh, or its parameter would grow with each lap. */
static void tidy(Parts *parts, Part *part) {
    Piece *piece = &part->piece;
    if (part->sources) {
        parts_lay_edges(parts, part);
    } else if (seams_have_piece(&parts->recut->seams, piece)) {
        piece->curve =
            curve_line(parts->arena, parts_end(parts, part, 0), parts_end(parts, part, 1));
        piece->s[0] = 0;
        piece->s[1] = 1;
        piece->origin = ORIGIN_MOVED_SEAM;
    }
}

/* A corner of the cylinder that lies on the new seam becomes two. */
static void write_outline(const Parts *parts, Retraced *outline) {
    Arena *arena = parts->arena;
    Layout *layout = &outline->layout;
    Vec2 *places = NEW(arena, Vec2, 2 * parts->corner_count);
    outline->former = NULL;
    layout->piece_count = parts->count;
    layout->pieces = NEW(arena, Piece, parts->count);
    outline->traced = NEW(arena, bool, parts->count);
    outline->sources = NEW(arena, int *, parts->count);
    for (int p = 0; p < parts->count && !arena->failed; p++) {
        const Part *part = &parts->parts[p];
        layout->pieces[p] = part->piece;
        outline->traced[p] = part->sources != NULL;
        outline->sources[p] = part->sources;
        for (int end = 0; end < 2; end++) {
            const int place = 2 * part->piece.corner[end] + (part->winding[end] % 2 != 0);
            places[place] = parts_end(parts, part, end);
            layout->pieces[p].corner[end] = place;
        }
    }
    layout_gather_corners(arena, layout, places, 2 * parts->corner_count);
}

static const Piece *first_on_seam(const Cylinder *self) {
    const Piece *piece = self->layout->pieces;
    while (!is_on_seam(self, piece))
        piece++;
    return piece;
}

Status recut_apply(const void *data, Arena *arena, const Mesh *old, Retraced *outline,
                   Error *error) {
    (void)old;
    const Layout layout = outline->layout;
    Cylinder self = {{.arena = arena, .recut = data},
                     &layout,
                     NEW(arena, int, layout.corner_count),
                     NEW(arena, int, layout.corner_count),
                     NEW(arena, bool, layout.corner_count)};
    Parts *parts = &self.parts;
    if (!arena->failed)
        glue_corners(&self);
    for (int p = 0; p < layout.piece_count && !arena->failed; p++)
        add_piece(&self, outline, p);
    for (int c = 0; c < layout.corner_count && !arena->failed; c++)
        parts_splice(parts, c, self.on_seam[c]);
    for (int p = 0; p < parts->count && !arena->failed; p++)
        tidy(parts, &parts->parts[p]);
    bool closes = true;
    for (int side = 0; side < 2 && !arena->failed; side++)
        closes &= parts_add_seam(parts, side, first_on_seam(&self));
    if (!arena->failed)
        write_outline(parts, outline);
    if (arena->failed)
        return FAIL_MEMORY(error);
    return closes ? STATUS_OK : FAIL(error, STATUS_RETRY, "the outline does not close along it");
}

int recut_wall(Arena *arena, const Layout *drawing, const Seams *seams, const Piece *wall,
               Piece **images) {
    Parts parts = {.arena = arena};
    parts_add(&parts, (Part){.piece = *wall});
    for (int k = 0; k < seams->window.count; k++) {
        const Parts before = parts;
        parts =
            (Parts){.arena = arena, .recut = &(Recut){.drawing = drawing, .seams = *seams, .k = k}};
        for (int i = 0; i < before.count && !arena->failed; i++) {
            Part part = {.piece = before.parts[i].piece};
            unroll(&parts, &part);
            if (!arena->failed)
                parts_add_cut(&parts, &part);
        }
    }
    *images = NEW(arena, Piece, parts.count);
    for (int i = 0; i < parts.count && !arena->failed; i++)
        (*images)[i] = parts.parts[i].piece;
    return arena->failed ? 0 : parts.count;
}
