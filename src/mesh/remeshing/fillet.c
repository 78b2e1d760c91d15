/* Both sides are cut at the same distance from the corner, and joined by the cubic that has their
 * tangents there and is nearest to a circular arc. Each side's piece takes half of it. */
#include "mesh/remeshing/fillet.h"

#include "mesh/parabola.h"

enum { EDGES_PER_HALF = 8, BISECTIONS = 50 };

/* Of a side's length, which leaves room for a fillet at its other end. */
static const double longest_cut = 0.45;

/* The search for the cut: its first length, in radii, and the factor between tries. */
static const double first_cut = 0.1, cut_growth = 1.03;

/* Of an edge. A cut that would leave less of it takes it all. */
static const double sliver = 0.01;

/* One end of a traced piece, and where it is cut. */
typedef struct {
    int piece, end;
    double s;
    Vec2 at, inward; /* the unit tangent toward the corner */
} Side;

typedef struct {
    Vec2 point[4];
} Bezier;

static double length_of(const Piece *piece) {
    return fabs(curve_length(&piece->curve, piece->s[0], piece->s[1]));
}

static void cut_side(const Layout *layout, double length, Side *side) {
    const Piece *piece = &layout->pieces[side->piece];
    double near = piece->s[side->end], far = piece->s[!side->end];
    for (int k = 0; k < BISECTIONS; k++) {
        const double s = (near + far) / 2;
        *(fabs(curve_length(&piece->curve, piece->s[side->end], s)) < length ? &near : &far) = s;
    }
    const double vertex = side->end ? floor(far) : ceil(far);
    side->s = fabs(far - vertex) < sliver ? vertex : far;
    side->at = curve_point(&piece->curve, side->s);
    side->inward = vec_scale(side->end ? 1 : -1, vec_unit(curve_derivative(&piece->curve, far)));
}

static Side image_of(const Side *side, const Fillet *fillet) {
    const Vec2 normal = fillet->mirror;
    return (Side){
        .piece = NONE,
        .at = vec_step(side->at, -2 * vec_dot(vec_sub(side->at, fillet->at), normal), normal),
        .inward = vec_step(side->inward, -2 * vec_dot(side->inward, normal), normal)};
}

static double turn_between(const Side sides[2]) {
    return M_PI - angle_between(sides[0].inward, sides[1].inward);
}

static double radius_between(const Side sides[2]) {
    return vec_distance(sides[0].at, sides[1].at) / (2 * sin(turn_between(sides) / 2));
}

static void cut_sides(const Layout *layout, const Fillet *fillet, double longest, Side sides[2]) {
    double length = first_cut * fillet->radius;
    do {
        length = fmin(cut_growth * length, longest);
        cut_side(layout, length, &sides[0]);
        if (sides[1].piece == NONE)
            sides[1] = image_of(&sides[0], fillet);
        else
            cut_side(layout, length, &sides[1]);
    } while (length < longest && radius_between(sides) < fillet->radius);
}

/* From the first side to the second. */
static Bezier bridge(const Side *from, const Side *to) {
    const Side sides[2] = {*from, *to};
    const double handle = 4.0 / 3 * tan(turn_between(sides) / 4) * radius_between(sides);
    return (Bezier){{from->at, vec_step(from->at, handle, from->inward),
                     vec_step(to->at, handle, to->inward), to->at}};
}

/* De Casteljau's algorithm. */
static Vec2 bezier_point(Bezier curve, double z) {
    for (int count = 3; count > 0; count--)
        for (int k = 0; k < count; k++)
            curve.point[k] =
                vec_step(curve.point[k], z, vec_sub(curve.point[k + 1], curve.point[k]));
    return curve.point[0];
}

/* Replace what lies beyond the cut with the first half of a curve, whose middle is `tip`. The
 * points are counted from the far end. */
static void redraw(Arena *arena, const Side *side, const Bezier *curve, Vec2 tip,
                   Retraced *outline) {
    Piece *piece = &outline->layout.pieces[side->piece];
    const int old_count = piece->curve.span_count, *old_sources = outline->sources[side->piece];
    const double left = side->end ? side->s : old_count - side->s;
    const int kept = (int)ceil(left), count = kept + EDGES_PER_HALF;
    Vec2 *points = NEW(arena, Vec2, 2 * count + 1);
    int *sources = NEW(arena, int, count);
    if (arena->failed)
        return;
    for (int i = 0; i <= 2 * count; i++) {
        const double way = i <= 2 * kept - 2 ? i / 2.0 : (kept - 1 + left) / 2;
        points[side->end ? i : 2 * count - i] =
            i < 2 * kept ? curve_point(&piece->curve, side->end ? way : old_count - way)
                         : bezier_point(*curve, (i - 2 * kept) / (4.0 * EDGES_PER_HALF));
    }
    points[side->end ? 2 * count : 0] = tip;
    for (int k = 0; k < count && old_sources; k++) {
        const int old = k < kept ? k : kept - 1;
        sources[side->end ? k : count - 1 - k] = old_sources[side->end ? old : old_count - 1 - old];
    }
    piece->curve = curve_of_edges(arena, points, count, false);
    piece->s[1] = count;
    outline->sources[side->piece] = old_sources ? sources : NULL;
}

static int nearest_corner(const Layout *layout, Vec2 at) {
    int nearest = 0;
    for (int k = 1; k < layout->corner_count; k++)
        if (vec_distance(layout->corners[k], at) < vec_distance(layout->corners[nearest], at))
            nearest = k;
    return nearest;
}

/* Returns the longest cut that the pieces at the corner allow. A piece's end comes before its
 * start, so that a loop is redrawn in an order that keeps the parameters of its second cut. */
static double find_sides(const Retraced *outline, int corner, Side sides[2]) {
    const Layout *layout = &outline->layout;
    double shortest = INFINITY;
    for (int i = 2 * layout->piece_count - 1, count = 0; i >= 0; i--) {
        if (layout->pieces[i / 2].corner[i % 2] != corner)
            continue;
        shortest = fmin(shortest, length_of(&layout->pieces[i / 2]));
        if (outline->traced[i / 2] && count < 2)
            sides[count++] = (Side){.piece = i / 2, .end = i % 2};
    }
    return longest_cut * shortest;
}

static void move_corner(Retraced *outline, int corner, Vec2 to) {
    Layout *layout = &outline->layout;
    layout->corners[corner] = to;
    for (int i = 0; i < 2 * layout->piece_count; i++) {
        Piece *piece = &layout->pieces[i / 2];
        if (piece->corner[i % 2] != corner)
            continue;
        if (outline->traced[i / 2])
            piece->curve.closed = piece->corner[0] == piece->corner[1];
        else
            piece->s[i % 2] = curve_project(&piece->curve, to, piece->s[i % 2]);
    }
}

Vec2 fillet_apply(Arena *arena, const Fillet *fillet, Retraced *outline) {
    const int corner = nearest_corner(&outline->layout, fillet->at);
    Side sides[2] = {{.piece = NONE}, {.piece = NONE}};
    const double longest = find_sides(outline, corner, sides);
    cut_sides(&outline->layout, fillet, longest, sides);
    Vec2 tip = bezier_point(bridge(&sides[0], &sides[1]), 0.5);
    tip = vec_step(tip, -vec_dot(vec_sub(tip, fillet->at), fillet->mirror), fillet->mirror);
    for (int k = 0; k < 2 && sides[k].piece != NONE && !arena->failed; k++) {
        const Bezier curve = bridge(&sides[k], &sides[!k]);
        redraw(arena, &sides[k], &curve, tip, outline);
    }
    if (!arena->failed)
        move_corner(outline, corner, tip);
    return tip;
}
