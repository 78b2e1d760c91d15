/* Vertices go at equal steps of the integral of ds / size along a curve. */
#include "mesh/generating/divide.h"

enum { MAX_HALVINGS = 50 };

typedef struct {
    double s, edges; /* the integral up to s */
} Mark;

typedef struct {
    Border *edges;
    const SizeField *field;
    int piece;
    double longest;
    const Vec2 *shift; /* to the piece's periodic image, whose sizes count too; or NULL */
    int count, capacity;
    Mark *marks;
} Ruler;

/* The parameter a fraction of the way along the curve, by Newton's method within a bracket. */
static double part_way(const Curve *curve, double from, double to, double fraction) {
    const double length = curve_length(curve, from, to);
    double low = fmin(from, to), high = fmax(from, to), s = from + fraction * (to - from);
    for (int iteration = 0; iteration < 30; iteration++) {
        const double excess = curve_length(curve, from, s) - fraction * length;
        if (fabs(excess) <= 1e-9 * fabs(length))
            break;
        *(excess > 0 ? &high : &low) = s;
        s -= excess / vec_length(curve_derivative(curve, s));
        if (!(s > low && s < high))
            s = (low + high) / 2;
    }
    return s;
}

Stretch centred_edge(const Layout *layout, int piece, double from, double to) {
    const double middle = part_way(&layout->pieces[piece].curve, from, to, 0.5);
    return stretch_of_curve(layout, piece, from, middle, to);
}

static const Curve *ruled_curve(const Ruler *ruler) {
    return &ruler->edges->layout->pieces[ruler->piece].curve;
}

static void add_mark(Ruler *ruler, Mark mark) {
    if (RESERVE(ruler->edges->arena, ruler->marks, ruler->capacity, ruler->count + 1))
        ruler->marks[ruler->count++] = mark;
}

static void integrate(Ruler *ruler, double from, double to, int halvings) {
    if (ruler->edges->arena->failed)
        return;
    const double middle = (from + to) / 2;
    const Vec2 point = curve_point(ruled_curve(ruler), middle);
    double size = fmin(ruler->longest, size_field_at(ruler->field, point));
    if (ruler->shift)
        size = fmin(size, size_field_at(ruler->field, vec_add(point, *ruler->shift)));
    const double edges = fabs(curve_length(ruled_curve(ruler), from, to)) / size;
    if (edges > 1 && halvings < MAX_HALVINGS) {
        integrate(ruler, from, middle, halvings + 1);
        integrate(ruler, middle, to, halvings + 1);
    } else {
        add_mark(ruler, (Mark){to, ruler->marks[ruler->count - 1].edges + edges});
    }
}

static void divide(Ruler *ruler, const double s[2], int least) {
    add_mark(ruler, (Mark){s[0], 0});
    integrate(ruler, s[0], s[1], 0);
    if (ruler->edges->arena->failed)
        return;
    const double total = ruler->marks[ruler->count - 1].edges;
    const int count = (int)fmax(least, ceil(total - 1e-3));
    const Mark *mark = ruler->marks;
    double from = s[0];
    for (int k = 1; k <= count; k++) {
        double to = s[1];
        if (k < count) {
            const double goal = total * k / count;
            while (mark[1].edges < goal)
                mark++;
            to = part_way(ruled_curve(ruler), mark[0].s, mark[1].s,
                          (goal - mark[0].edges) / (mark[1].edges - mark[0].edges));
        }
        border_add(ruler->edges, centred_edge(ruler->edges->layout, ruler->piece, from, to));
        from = to;
    }
}

void divide_range(Border *edges, const SizeField *field, int piece, const double s[2], int least,
                  double longest) {
    divide(&(Ruler){.edges = edges, .field = field, .piece = piece, .longest = longest}, s, least);
}

/* So that chords enclose an area wherever curves do. */
static int fewest_edges(const Piece *piece) {
    if (piece->corner[0] == piece->corner[1])
        return 4;
    return piece->curve.straight ? 1 : 2;
}

void divide_piece(Border *edges, const SizeField *field, int piece) {
    const Piece *whole = &edges->layout->pieces[piece];
    divide_range(edges, field, piece, whole->s, fewest_edges(whole), INFINITY);
}

static Vec2 corner_of(const Layout *layout, int piece, int end) {
    return layout->corners[layout->pieces[piece].corner[end]];
}

/* The fluid lies on opposite sides of periodic partners, so they run opposite ways. */
static Vec2 shift_to_image(const Layout *layout, int piece, int image, int end) {
    return vec_sub(corner_of(layout, image, 1 - end), corner_of(layout, piece, end));
}

void divide_pair(Border *edges, const SizeField *field, int piece, int image) {
    const Layout *layout = edges->layout;
    const Piece *original = &layout->pieces[piece], *copy = &layout->pieces[image];
    const Vec2 shift = shift_to_image(layout, piece, image, 0);
    const int first = edges->count;
    divide(&(Ruler){edges, field, piece, INFINITY, &shift, 0, 0, NULL}, original->s,
           fewest_edges(original));
    double from = copy->s[0];
    for (int k = edges->count - 1; k >= first; k--) {
        const Parabola arc = edges->stretches[k].arc;
        const double middle = curve_project(&copy->curve, vec_add(arc.middle, shift), from);
        const double to = k == first
                              ? copy->s[1]
                              : curve_project(&copy->curve, vec_add(arc.start, shift), middle);
        border_add(edges, stretch_of_curve(layout, image, from, middle, to));
        from = to;
    }
}

/* The wet pieces of one boundary, by their starts. */
typedef struct {
    const Layout *layout;
    Box box;
    KdTree tree;
    Vec2 sought;
} Starts;

static Starts index_starts(Arena *arena, const Layout *layout, int boundary) {
    Starts starts = {.layout = layout, .box = box_empty()};
    KdItem *items = NEW(arena, KdItem, layout->piece_count);
    int count = 0;
    for (int k = 0; items && k < layout->piece_count; k++) {
        if (layout->pieces[k].boundary != boundary || piece_is_dry(layout, &layout->pieces[k]))
            continue;
        items[count++] = (KdItem){k, box_around(corner_of(layout, k, 0), 0), 0};
        for (int end = 0; end < 2; end++)
            starts.box = box_join(starts.box, box_around(corner_of(layout, k, end), 0));
    }
    starts.tree = kd_tree_build(arena, items, count);
    return starts;
}

static double distance_to_start(void *context, int piece) {
    const Starts *starts = context;
    return vec_distance(starts->sought, corner_of(starts->layout, piece, 0));
}

static void match_pieces(const Starts *own, Starts *partner, int *image) {
    const Layout *layout = own->layout;
    const Vec2 shift = vec_sub(partner->box.low, own->box.low);
    const double tolerance = 1e-6 * vec_length(box_sides(own->box));
    for (int k = 0; k < own->tree.count; k++) {
        const int piece = own->tree.items[k].id;
        partner->sought = vec_add(corner_of(layout, piece, 1), shift);
        KdSearch search = {partner->sought, 1, NULL, distance_to_start, partner, tolerance, NONE};
        kd_tree_search(&partner->tree, &search);
        if (search.id == NONE || image[search.id] != NONE ||
            vec_distance(shift_to_image(layout, piece, search.id, 0), shift) > tolerance)
            continue;
        image[piece] = search.id;
        image[search.id] = piece;
    }
}

int *periodic_images(Arena *arena, const Layout *layout, const MeshRules *rules) {
    int *image = NEW(arena, int, layout->piece_count);
    if (!image)
        return NULL;
    for (int k = 0; k < layout->piece_count; k++)
        image[k] = NONE;
    for (int boundary = 0; boundary < layout->boundary_count; boundary++) {
        if (rules->boundaries[boundary].partner <= boundary)
            continue;
        const Starts own = index_starts(arena, layout, boundary);
        Starts partner = index_starts(arena, layout, rules->boundaries[boundary].partner);
        match_pieces(&own, &partner, image);
    }
    return image;
}
