/* The sides that lead from a wall into the fluid are cut at distances that grow geometrically, and
 * the faces between them become ladders of thin triangles. A boundary layer so costs a few cells
 * for each edge of the wall, however thin it is. */
#include "mesh/generating/layers.h"

#include "geometry/layout.h"

static const double layer_growth = 2.2; /* about, from one layer to the next */
static const double least_slicing = 2;  /* a side shorter than this many thicknesses stays whole */

/* The vertices on a side, in the list of its end on the wall. Entries are one more than indices. */
typedef struct {
    int far, first, next;
} Cuts;

typedef struct {
    Triangles *triangles;
    const double *thickness;
    int *first_cuts;
    Cuts *cuts;
    int cuts_count;
} Slicer;

/* A side from one end to the other: the ends, and `count` new vertices in a row. */
typedef struct {
    int from, to, count, first, stride;
} Rail;

/* The length of a side from the outlines to the interior over the thickness there; else 0. */
static double thinning(const Slicer *slicer, int a, int b) {
    const Triangles *triangles = slicer->triangles;
    const int wall = a < b ? a : b, far = a + b - wall;
    if (wall >= triangles->outline_count || far < triangles->outline_count ||
        slicer->thickness[wall] == 0)
        return 0;
    return vec_distance(triangles->x[a], triangles->x[b]) / slicer->thickness[wall];
}

static int cut_count(const Slicer *slicer, int a, int b) {
    const double ratio = thinning(slicer, a, b);
    return ratio < least_slicing ? 0 : (int)lround(log(ratio) / log(layer_growth));
}

/* Returns the vertex nearest the wall. */
static int cut_side(Slicer *slicer, int wall, int far, int count) {
    Triangles *triangles = slicer->triangles;
    for (int k = slicer->first_cuts[wall]; k; k = slicer->cuts[k - 1].next)
        if (slicer->cuts[k - 1].far == far)
            return slicer->cuts[k - 1].first;
    slicer->cuts[slicer->cuts_count] =
        (Cuts){far, triangles->vertex_count, slicer->first_cuts[wall]};
    slicer->first_cuts[wall] = ++slicer->cuts_count;
    const Vec2 side = vec_sub(triangles->x[far], triangles->x[wall]);
    for (int k = 0; k < count; k++)
        triangles->x[triangles->vertex_count++] = vec_step(
            triangles->x[wall], pow(thinning(slicer, wall, far), (double)k / count - 1), side);
    return triangles->vertex_count - count;
}

static Rail make_rail(Slicer *slicer, int from, int to) {
    const int count = cut_count(slicer, from, to);
    if (count == 0)
        return (Rail){from, to, 0, NONE, 0};
    return from < to ? (Rail){from, to, count, cut_side(slicer, from, to, count), 1}
                     : (Rail){from, to, count, cut_side(slicer, to, from, count) + count - 1, -1};
}

/* From 1 to count + 1, which is its end. */
static int rail_vertex(const Rail *rail, int k) {
    return k > rail->count ? rail->to : rail->first + (k - 1) * rail->stride;
}

/* The share of the rail between a vertex and the next, halfway. Infinite at its end. */
static double rail_progress(const Rail *rail, const Vec2 *x, int k) {
    if (k > rail->count)
        return INFINITY;
    return (vec_distance(x[rail->from], x[rail_vertex(rail, k)]) +
            vec_distance(x[rail->from], x[rail_vertex(rail, k + 1)])) /
           vec_distance(x[rail->from], x[rail->to]);
}

static void add_face(Triangles *triangles, int a, int b, int c, int region) {
    triangles->faces[triangles->face_count++] = (Face){.vertex = {a, b, c}, .region = region};
}

/* A cut side joins a wall to the interior, so a face has a side that is whole. The ladder climbs
 * from the vertex across from it. */
static void slice_face(Slicer *slicer, const Face *face) {
    Triangles *triangles = slicer->triangles;
    const int *vertex = face->vertex;
    int k = 0;
    while (cut_count(slicer, vertex[(k + 1) % 3], vertex[(k + 2) % 3]) > 0)
        k++;
    const Rail right = make_rail(slicer, vertex[k], vertex[(k + 1) % 3]);
    const Rail left = make_rail(slicer, vertex[k], vertex[(k + 2) % 3]);
    add_face(triangles, vertex[k], rail_vertex(&right, 1), rail_vertex(&left, 1), face->region);
    for (int i = 1, j = 1; i <= right.count || j <= left.count;) {
        const int a = rail_vertex(&left, j), b = rail_vertex(&right, i);
        const bool on_right =
            rail_progress(&right, triangles->x, i) < rail_progress(&left, triangles->x, j);
        add_face(triangles, a, b, on_right ? rail_vertex(&right, ++i) : rail_vertex(&left, ++j),
                 face->region);
    }
}

bool triangles_add_layers(Arena *arena, Triangles *triangles, const double *thickness) {
    const Triangles whole = *triangles;
    Slicer slicer = {triangles, thickness, NEW(arena, int, whole.outline_count), NULL, 0};
    int cuts = 0; /* each is counted from both its faces */
    for (const Face *face = whole.faces; face < whole.faces + whole.face_count; face++)
        for (int k = 0; k < 3; k++)
            cuts += cut_count(&slicer, face->vertex[k], face->vertex[(k + 1) % 3]);
    slicer.cuts = NEW(arena, Cuts, cuts / 2);
    triangles->x = NEW(arena, Vec2, whole.vertex_count + cuts / 2);
    triangles->faces = NEW(arena, Face, whole.face_count + cuts);
    if (arena->failed)
        return false;
    for (int vertex = 0; vertex < whole.vertex_count; vertex++)
        triangles->x[vertex] = whole.x[vertex];
    triangles->face_count = 0;
    for (const Face *face = whole.faces; face < whole.faces + whole.face_count; face++)
        slice_face(&slicer, face);
    return true;
}
