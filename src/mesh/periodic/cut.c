/* Cutting pieces at the new seam, and closing the outline along it. */
#include "mesh/extension.h"
#include "mesh/generating/border.h"
#include "mesh/periodic/parts.h"
#include "mesh/periodic/unroll.h"

#include <stdlib.h>

enum { BISECTIONS = 60 };

void parts_add(Parts *self, Part part) {
    if (RESERVE(self->arena, self->parts, self->capacity, self->count + 1))
        self->parts[self->count++] = part;
}

int parts_add_corner(Parts *self, Vec2 at) {
    if (!RESERVE(self->arena, self->corners, self->corner_capacity, self->corner_count + 1))
        return 0;
    self->corners[self->corner_count] = at;
    return self->corner_count++;
}

static double phase_at(const Parts *self, const Piece *piece, double s) {
    return parts_phase(self, curve_point(&piece->curve, s));
}

static double find_crossing(const Parts *self, const Piece *piece, double from, double to,
                            double phase) {
    const bool starts_below = phase_at(self, piece, from) < phase;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (from + to) / 2;
        *((phase_at(self, piece, middle) < phase) == starts_below ? &from : &to) = middle;
    }
    return to;
}

/* An endless wall stays where it is drawn, and only its parameter changes. */
static void add_moved(Parts *self, Part part, int laps) {
    Piece *piece = &part.piece;
    if (part.lap == 0 && laps != 0)
        piece->curve =
            curve_shifted(self->arena, &piece->curve, vec_scale(laps, parts_period(self)));
    for (int end = 0; end < 2; end++) {
        piece->s[end] += laps * part.lap;
        part.winding[end] += laps;
    }
    parts_add(self, part);
}

/* Add what comes before s, and leave the rest. */
static void cut_off(Parts *self, Part *rest, double s, int laps) {
    Part head = *rest;
    head.piece.s[1] = rest->piece.s[0] = s;
    head.piece.corner[1] = rest->piece.corner[0] =
        parts_add_corner(self, curve_point(&rest->piece.curve, s));
    head.piece.holds_line[1] = rest->piece.holds_line[0] = false;
    head.piece.rolls[1] = rest->piece.rolls[0] = false;
    head.winding[1] = rest->winding[0] = 0;
    add_moved(self, head, laps);
}

void parts_add_cut(Parts *self, const Part *part) {
    Part rest = *part;
    const Piece *whole = &part->piece;
    Border border = {.arena = self->arena, .layout = &(Layout){.pieces = &rest.piece}};
    border_add_curve(&border, 0, whole->s[0], whole->s[1]);
    double before = NAN; /* the last s that was clear of the seam */
    int window = 0;
    for (int i = 0; i < 3 * border.count; i++) {
        const double s = border.stretches[i / 3].s[i % 3], phase = phase_at(self, whole, s);
        if (fabs(phase - round(phase)) < SEAM_TOLERANCE)
            continue;
        const int next = (int)floor(phase);
        if (!isnan(before) && next != window)
            cut_off(self, &rest, find_crossing(self, whole, before, s, fmax(window, next)),
                    -window);
        before = s;
        window = next;
    }
    add_moved(self, rest, -window);
}

/* The end of a part on the seam, as seen going along that with the window on the left. */
typedef struct {
    double along, slope;
    int corner, winding;
    int behind, ahead; /* regions */
} Crossing;

/* Pieces that leave one corner come in the order of their slopes. Where two solids share a side,
 * the one ends before the other begins. */
static int compare_crossings(const void *first, const void *second) {
    const Crossing *a = first, *b = second;
    if (fabs(a->along - b->along) > PHASE_ROUNDING)
        return a->along > b->along ? 1 : -1;
    if (fabs(a->slope - b->slope) > SEAM_TOLERANCE)
        return a->slope > b->slope ? 1 : -1;
    return (a->behind == NONE) - (b->behind == NONE);
}

static int list_crossings(const Parts *self, int side, Crossing *crossings) {
    const Vec2 gradient = self->recut->seams.window.gradient[self->recut->k];
    const Vec2 onward = vec_scale(side ? -1 : 1, vec_right(gradient));
    int count = 0;
    for (const Part *part = self->parts; part < self->parts + self->count; part++)
        for (int end = 0; end < 2; end++) {
            const Piece *piece = &part->piece;
            const Vec2 at = parts_end(self, part, end);
            if (!(fabs(parts_phase(self, at) - side) < SEAM_TOLERANCE))
                continue;
            const Vec2 away = vec_scale(extension_sense(piece, !end),
                                        curve_derivative(&piece->curve, piece->s[end]));
            crossings[count++] = (Crossing){.along = vec_dot(onward, at),
                                            .slope = vec_dot(vec_unit(onward), vec_unit(away)),
                                            .corner = piece->corner[end],
                                            .winding = part->winding[end],
                                            .behind = piece->region[end ? RIGHT : LEFT],
                                            .ahead = piece->region[end ? LEFT : RIGHT]};
        }
    qsort(crossings, (size_t)count, sizeof *crossings, compare_crossings);
    return count;
}

bool parts_add_seam(Parts *self, int side, const Piece *model) {
    Crossing *crossings = NEW(self->arena, Crossing, 2 * self->count);
    const int count = crossings ? list_crossings(self, side, crossings) : 0;
    if (count < 2 || crossings[0].behind != NONE || crossings[count - 1].ahead != NONE)
        return false;
    for (const Crossing *from = crossings, *to = from + 1; to < crossings + count; from++, to++) {
        if (from->ahead != to->behind)
            return false;
        if (from->ahead == NONE || to->along - from->along <= PHASE_ROUNDING)
            continue;
        Part part = {.piece = {.s = {0, 1},
                               .corner = {from->corner, to->corner},
                               .region = {from->ahead, NONE},
                               .boundary = self->recut->seams.boundary[self->recut->k][side],
                               .owner = model->owner,
                               .origin = ORIGIN_MOVED_SEAM},
                     .winding = {from->winding, to->winding}};
        part.piece.curve =
            curve_line(self->arena, parts_end(self, &part, 0), parts_end(self, &part, 1));
        parts_add(self, part);
    }
    return true;
}
