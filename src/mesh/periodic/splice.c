/* Joining the pieces that the old seam had parted, so that they do not multiply from lap to lap. */
#include "mesh/extension.h"
#include "mesh/periodic/parts.h"

#include <string.h>

/* What the seam leaves of an edge is joined to the next if it is less than this share of that. */
static const double SLIVER = 0.3;

/* Whether the edge from s[0] is one, with the next vertices at s[step] and s[2 step]. */
static bool is_sliver(const Parts *self, const Curve *curve, const double *s, ptrdiff_t step) {
    const Vec2 end = curve_point(curve, s[0]), vertex = curve_point(curve, s[step]);
    return fabs(remainder(parts_phase(self, end), 1)) < SEAM_TOLERANCE &&
           vec_distance(end, vertex) <
               SLIVER * vec_distance(vertex, curve_point(curve, s[2 * step]));
}

/* The parameters of the vertices of a traced piece, which may begin and end within an edge. Returns
 * the number of edges. */
static int list_vertices(const Parts *self, const Piece *piece, double *s) {
    int count = 0;
    s[0] = piece->s[0];
    for (int k = (int)floor(piece->s[0]) + 1; k < piece->s[1]; k++)
        s[++count] = k;
    s[++count] = piece->s[1];
    if (count > 2 && is_sliver(self, &piece->curve, s + count, -1))
        s[--count] = piece->s[1];
    if (count > 2 && is_sliver(self, &piece->curve, s, 1))
        memmove(s + 1, s + 2, (size_t)--count * sizeof *s);
    return count;
}

/* Edges differ in length, so the middle of one that spans a vertex is found by its chords. */
static double middle_of(const Curve *curve, double from, double to) {
    const double joint = floor(from) + 1;
    if (to <= joint || to > joint + 1)
        return (from + to) / 2;
    const Vec2 at = curve_point(curve, joint);
    const double before = vec_distance(curve_point(curve, from), at);
    const double after = vec_distance(curve_point(curve, to), at);
    const double excess = (after - before) / 2;
    return joint + excess * (excess > 0 ? (to - joint) / after : (joint - from) / before);
}

/* The nodes and sources of one traced part after another. */
typedef struct {
    int count;
    Vec2 *points;
    int *sources;
} Edges;

static void add_edges(Parts *self, const Part *part, Edges *edges) {
    const Piece *piece = &part->piece;
    double *s = NEW(self->arena, double, piece->curve.span_count + 2);
    const int count = s ? list_vertices(self, piece, s) : 0;
    Vec2 *point = edges->points + 2 * (size_t)edges->count;
    for (int k = 0; k < count; k++) {
        const double middle = middle_of(&piece->curve, s[k], s[k + 1]);
        *point++ = k == 0 ? parts_end(self, part, 0) : curve_point(&piece->curve, s[k]);
        *point++ = curve_point(&piece->curve, middle);
        edges->sources[edges->count++] = part->sources[(int)middle];
    }
    *point = parts_end(self, part, 1);
}

/* `next` may be NULL. */
static void lay_edges(Parts *self, Part *part, const Part *next) {
    const int most = part->piece.curve.span_count + (next ? next->piece.curve.span_count : 0);
    Edges edges = {0, NEW(self->arena, Vec2, 2 * most + 1), NEW(self->arena, int, most)};
    if (self->arena->failed)
        return;
    add_edges(self, part, &edges);
    if (next)
        add_edges(self, next, &edges);
    const Part *last = next ? next : part;
    const bool closed =
        part->piece.corner[0] == last->piece.corner[1] && part->winding[0] == last->winding[1];
    part->piece.curve = curve_of_edges(self->arena, edges.points, edges.count, closed);
    part->piece.s[0] = 0;
    part->piece.s[1] = edges.count;
    part->sources = edges.sources;
}

void parts_lay_edges(Parts *self, Part *part) {
    lay_edges(self, part, NULL);
}

static Vec2 heading(const Piece *piece, int end) {
    return vec_scale(extension_sense(piece, 1), curve_derivative(&piece->curve, piece->s[end]));
}

static bool goes_on_as(const Part *first, const Part *second) {
    const Piece *a = &first->piece, *b = &second->piece;
    return a->boundary == b->boundary && a->region[LEFT] == b->region[LEFT] &&
           a->region[RIGHT] == b->region[RIGHT] && a->owner == b->owner &&
           !first->sources == !second->sources && (a->origin == NONE) == (b->origin == NONE) &&
           first->winding[1] == second->winding[0] &&
           angle_between(heading(a, 1), heading(b, 0)) < KINK;
}

/* Let a wall run on over the next, if its curve does. */
static bool extend_wall(const Parts *self, Piece *wall, const Piece *next) {
    const double range = extension_sense(wall, 1) * fabs(next->s[1] - next->s[0]);
    double s = wall->s[1];
    for (int half = 1; half <= 2; half++) {
        const Vec2 at =
            curve_point(&next->curve, next->s[0] + half * (next->s[1] - next->s[0]) / 2);
        s = curve_project(&wall->curve, at, s + range / 2);
        if (!(vec_distance(curve_point(&wall->curve, s), at) <
              SEAM_TOLERANCE * vec_length(parts_period(self))))
            return false;
    }
    wall->s[1] = s;
    return true;
}

void parts_splice(Parts *self, int corner, bool was_on_seam) {
    Part *meeting[2] = {NULL, NULL}; /* the one that starts there, and the one that ends */
    int degree = 0;
    for (int i = 0; i < 2 * self->count; i++)
        if (self->parts[i / 2].piece.corner[i % 2] == corner) {
            meeting[i % 2] = &self->parts[i / 2];
            degree++;
        }
    Part *first = meeting[1], *second = meeting[0];
    if (degree != 2 || !first || !second || first == second || !goes_on_as(first, second))
        return;
    if (first->sources)
        lay_edges(self, first, second);
    else if (!was_on_seam || !extend_wall(self, &first->piece, &second->piece))
        return;
    first->piece.corner[1] = second->piece.corner[1];
    first->piece.holds_line[1] = second->piece.holds_line[1];
    first->piece.rolls[1] = second->piece.rolls[1];
    first->winding[1] = second->winding[1];
    *second = self->parts[--self->count];
}
