#include "mesh/importing/gmsh_split.h"

enum { QUAD_CORNERS = 4, SERENDIPITY_NODES = 8 };

static Vec2 corner_of(const GmshFile *file, const GmshElement *quad, int k) {
    return file->nodes[quad->node[k % QUAD_CORNERS]].x;
}

/* Twice the signed area of the triangle at a corner, over its squared sides: 0 if it is flat. */
static double corner_quality(const GmshFile *file, const GmshElement *quad, int k) {
    const Vec2 ahead = vec_sub(corner_of(file, quad, k + 1), corner_of(file, quad, k));
    const Vec2 behind = vec_sub(corner_of(file, quad, k + 3), corner_of(file, quad, k));
    const Vec2 across = vec_sub(ahead, behind);
    return vec_cross(ahead, behind) /
           (vec_dot(ahead, ahead) + vec_dot(behind, behind) + vec_dot(across, across));
}

/* The corner, 0 or 1, whose diagonal leaves the better worse half. */
static int choose_diagonal(const GmshFile *file, const GmshElement *quad) {
    const double area = vec_cross(vec_sub(corner_of(file, quad, 2), corner_of(file, quad, 0)),
                                  vec_sub(corner_of(file, quad, 3), corner_of(file, quad, 1)));
    double quality[QUAD_CORNERS];
    for (int k = 0; k < QUAD_CORNERS; k++)
        quality[k] = copysign(1, area) * corner_quality(file, quad, k);
    return fmin(quality[0], quality[2]) > fmin(quality[1], quality[3]);
}

/* The diagonal bends by half the sum of the sides' bulges, as the centre of a Coons patch does. It
 * thus follows a thin curved layer, and is straight if the sides are. */
static int add_middle(GmshFile *file, const GmshElement *quad, int from) {
    Vec2 x = vec_scale(0.5, vec_add(corner_of(file, quad, from), corner_of(file, quad, from + 2)));
    for (int k = 0; k < QUAD_CORNERS; k++) {
        const Vec2 halfway =
            vec_scale(0.5, vec_add(corner_of(file, quad, k), corner_of(file, quad, k + 1)));
        x = vec_step(x, 0.5, vec_sub(file->nodes[quad->node[QUAD_CORNERS + k]].x, halfway));
    }
    file->nodes[file->node_count] = (GmshNode){.x = x, .z = file->nodes[quad->node[0]].z};
    return file->node_count++;
}

/* The triangle of three corners in a row. `middle` is the diagonal's, or -1 at first order. */
static GmshElement half_of(const GmshElement *quad, int from, int middle) {
    GmshElement half = {.corner_count = 3, .node_count = middle < 0 ? 3 : 6, .tags = quad->tags};
    for (int k = 0; k < 3; k++) {
        const int corner = (from + k) % QUAD_CORNERS;
        half.node[k] = quad->node[corner];
        half.node[3 + k] = k < 2 ? quad->node[QUAD_CORNERS + corner] : middle;
    }
    return half;
}

static void split(GmshFile *file, int index) {
    const GmshElement quad = file->elements[index];
    const int from = choose_diagonal(file, &quad);
    const int middle = quad.node_count >= SERENDIPITY_NODES ? add_middle(file, &quad, from) : -1;
    file->elements[index] = half_of(&quad, from, middle);
    file->elements[file->element_count++] = half_of(&quad, from + 2, middle);
}

Status gmsh_split_mixed(Arena *arena, GmshFile *file, Error *error) {
    const int count = file->element_count;
    int triangles = 0;
    int quads = 0;
    for (int k = 0; k < count; k++) {
        triangles += file->elements[k].corner_count == 3;
        quads += file->elements[k].corner_count == QUAD_CORNERS;
    }
    if (triangles == 0 || quads == 0)
        return STATUS_OK;
    int element_room = count;
    int node_room = file->node_count;
    if (!RESERVE(arena, file->elements, element_room, count + quads) ||
        !RESERVE(arena, file->nodes, node_room, file->node_count + quads))
        return FAIL_MEMORY(error);
    for (int k = 0; k < count; k++)
        if (file->elements[k].corner_count == QUAD_CORNERS)
            split(file, k);
    return STATUS_OK;
}
