/* Frontal Delaunay refinement. A face that is too large gets a new vertex where that makes an
 * ideal triangle on its oldest finished side. Rows of nearly equilateral cells so advance from the
 * outlines, and fewer are needed than with circumcentres. */
#include "mesh/generating/fill.h"

#include <limits.h>

static const double TOLERANCE = 1.4; /* a side may be this many times the size asked for */

/* The ranks after those of the front, which are vertex numbers. */
static const double RANK_OFF_FRONT = INT_MAX, RANK_ALL_ON_OUTLINES = 2.0 * INT_MAX;

typedef struct {
    Arena *arena;
    Triangles *triangles;
    const SizeField *field;
    double longest;
    int most_faces;
    double *size; /* at each vertex */
    int x_capacity, size_capacity, face_capacity;
} Filler;

typedef struct {
    bool too_large;
    int front; /* the oldest side that is short enough, or -1 */
    int age;   /* the number of its later vertex */
} Verdict;

static Vec2 face_corner(const Filler *filler, const Face *face, int k) {
    return filler->triangles->x[face->vertex[k % 3]];
}

static Vec2 face_side(const Filler *filler, const Face *face, int k) {
    return vec_sub(face_corner(filler, face, k + 1), face_corner(filler, face, k));
}

static double side_size(const Filler *filler, const Face *face, int k) {
    return (filler->size[face->vertex[k]] + filler->size[face->vertex[(k + 1) % 3]]) / 2;
}

static Verdict judge(const Filler *filler, const Face *face) {
    Verdict verdict = {false, -1, INT_MAX};
    for (int k = 0; k < 3; k++) {
        const int from = face->vertex[k], to = face->vertex[(k + 1) % 3];
        const int age = from > to ? from : to;
        const double length = vec_length(face_side(filler, face, k));
        if (!face->fixed[k] &&
            (length > filler->longest || length > TOLERANCE * side_size(filler, face, k))) {
            verdict.too_large = true;
        } else if (age < verdict.age) {
            verdict.front = k;
            verdict.age = age;
        }
    }
    return verdict;
}

static double rank_face(void *context, const Face *face) {
    const Filler *filler = context;
    const Verdict verdict = judge(filler, face);
    if (verdict.too_large)
        return verdict.front >= 0 ? verdict.age : RANK_OFF_FRONT;
    for (int k = 0; k < 3; k++)
        if (face->vertex[k] >= filler->triangles->outline_count)
            return INFINITY;
    return RANK_ALL_ON_OUTLINES;
}

/* The middle of the longest side that may be split, or else of the face. */
static Vec2 safe_point(const Filler *filler, const Face *face) {
    Vec2 point = vec_step(face_corner(filler, face, 0), 1.0 / 3,
                          vec_sub(face_side(filler, face, 0), face_side(filler, face, 2)));
    double longest = 0;
    for (int k = 0; k < 3; k++) {
        const Vec2 side = face_side(filler, face, k);
        if (!face->fixed[k] && vec_length(side) > longest) {
            longest = vec_length(side);
            point = vec_step(face_corner(filler, face, k), 0.5, side);
        }
    }
    return point;
}

/* On the side's bisector, no further than the circumcentre, so that no vertex is crowded. */
static Vec2 propose_point(void *context, const Face *face, bool safe) {
    const Filler *filler = context;
    const Verdict verdict = judge(filler, face);
    if (safe || !verdict.too_large)
        return safe_point(filler, face);
    const int k = verdict.front >= 0 ? verdict.front : 0;
    const Vec2 side = face_side(filler, face, k), inward = vec_scale(-1, vec_right(side));
    const Vec2 middle = vec_step(face_corner(filler, face, k), 0.5, side);
    const Vec2 next = face_side(filler, face, k + 1), last = face_side(filler, face, k + 2);
    double height = -vec_dot(next, last) / (2 * vec_cross(next, last)); /* in the side's lengths */
    if (verdict.front >= 0) {
        const double length = vec_length(side);
        const Vec2 guess = vec_step(middle, 0.6 * side_size(filler, face, k) / length, inward);
        const double leg = size_field_at(filler->field, guess) / length;
        height = fmin(height, sqrt(fmax(leg * leg - 0.25, 0.25)));
    }
    return vec_step(middle, height, inward);
}

static Status add_vertex(void *context, Vec2 point) {
    Filler *filler = context;
    Triangles *triangles = filler->triangles;
    const int count = triangles->vertex_count;
    if (2 * count - triangles->outline_count > filler->most_faces)
        return STATUS_BAD_INPUT;
    if (!RESERVE(filler->arena, triangles->x, filler->x_capacity, count + 1) ||
        !RESERVE(filler->arena, filler->size, filler->size_capacity, count + 1))
        return STATUS_NO_MEMORY;
    triangles->x[count] = point;
    filler->size[count] = size_field_at(filler->field, point);
    triangles->vertex_count++;
    return STATUS_OK;
}

static Status add_face(void *context, const Face *face) {
    Filler *filler = context;
    Triangles *triangles = filler->triangles;
    const int most = 2 * triangles->vertex_count; /* by Euler's formula */
    if (!RESERVE(filler->arena, triangles->faces, filler->face_capacity, most))
        return STATUS_NO_MEMORY;
    triangles->faces[triangles->face_count++] = *face;
    return STATUS_OK;
}

Status triangles_fill(Arena *arena, Triangles *triangles, const Constraint *constraints,
                      int constraint_count, const SizeField *field, double longest,
                      int most_faces) {
    const int count = triangles->outline_count;
    Filler filler = {arena, triangles, field, longest, most_faces, NEW(arena, double, count),
                     count, count,     0};
    if (!filler.size)
        return STATUS_NO_MEMORY;
    triangles->vertex_count = count;
    for (int k = 0; k < count; k++)
        filler.size[k] = size_field_at(field, triangles->x[k]);
    /* A constraint cannot be split, so smaller cells beside it would only crowd it without end. */
    for (const Constraint *side = constraints; side < constraints + constraint_count; side++) {
        const double length =
            vec_distance(triangles->x[side->vertex[0]], triangles->x[side->vertex[1]]);
        for (int end = 0; end < 2; end++)
            filler.size[side->vertex[end]] = fmax(filler.size[side->vertex[end]], 0.6 * length);
    }
    const Refiner refiner = {&filler, rank_face, propose_point, add_vertex, add_face};
    return delaunay_refine(triangles->x, count, constraints, constraint_count, &refiner);
}
