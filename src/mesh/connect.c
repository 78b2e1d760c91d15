#include "mesh/connect.h"

#include <stdlib.h>

/* Periodic images may differ by this share of the length of their edge. */
static const double IMAGE_TOLERANCE = 1e-5;

static Status fail_at_node(const Mesh *mesh, int node, const char *fault, Error *error) {
    return FAIL(error, STATUS_BAD_INPUT, "the mesh is not valid near (%g, %g): %s", mesh->x[node].x,
                mesh->x[node].y, fault);
}

/* A side is known by its middle node and its direction. Sides are numbered as in `neighbour`. */
static size_t side_key(int from, int middle, int to) {
    return 2 * (size_t)middle + (from < to);
}

static Status join_cells(Mesh *mesh, int *side_of_key, Error *error) {
    const int corners = cell_corners(mesh->shape);
    for (int side = 0; side < corners * mesh->cell_count; side++) {
        int node[3];
        mesh_side_nodes(mesh, side / corners, side % corners, node);
        int *own = &side_of_key[side_key(node[0], node[1], node[2])];
        if (*own != NONE)
            return fail_at_node(mesh, node[1], "cells overlap", error);
        *own = side;
        const int facing = side_of_key[side_key(node[2], node[1], node[0])];
        if (facing != NONE) {
            mesh->neighbour[side] = facing / corners;
            mesh->neighbour[facing] = side / corners;
        }
    }
    return STATUS_OK;
}

static Status attach_edges(Mesh *mesh, const int *side_of_key, Error *error) {
    const int corners = cell_corners(mesh->shape);
    for (int k = 0; k < mesh->edge_count; k++) {
        Edge *edge = &mesh->edges[k];
        const int *node = edge->node;
        const int sides[2] = {side_of_key[side_key(node[0], node[1], node[2])],
                              side_of_key[side_key(node[2], node[1], node[0])]};
        if (sides[LEFT] == NONE)
            return fail_at_node(mesh, node[1], "an edge has no cell on its left", error);
        for (int hand = LEFT; hand <= RIGHT; hand++) {
            edge->cell[hand] = sides[hand] == NONE ? NONE : sides[hand] / corners;
            edge->side[hand] = sides[hand] == NONE ? NONE : sides[hand] % corners;
        }
        if (k == mesh->first_edge[edge->piece])
            mesh->corner_node[edge_piece(mesh, edge)->corner[0]] = node[0];
        if (k == mesh->first_edge[edge->piece + 1] - 1)
            mesh->corner_node[edge_piece(mesh, edge)->corner[1]] = node[2];
    }
    return STATUS_OK;
}

/* An edge of a periodic boundary, placed by its middle. */
typedef struct {
    double along;
    const Edge *edge;
} SeamEdge;

typedef struct {
    int count;
    SeamEdge *edges;
    Vec2 low, high; /* bound the middles */
} Seam;

static Seam collect_seam(Arena *scratch, const Mesh *mesh, int boundary) {
    Seam seam = {.edges = NEW(scratch, SeamEdge, mesh->edge_count),
                 .low = {INFINITY, INFINITY},
                 .high = {-INFINITY, -INFINITY}};
    for (int k = 0; seam.edges && k < mesh->edge_count; k++) {
        const Edge *edge = &mesh->edges[k];
        if (edge_piece(mesh, edge)->boundary != boundary)
            continue;
        const Vec2 x = mesh->x[edge->node[1]];
        seam.low = (Vec2){fmin(seam.low.x, x.x), fmin(seam.low.y, x.y)};
        seam.high = (Vec2){fmax(seam.high.x, x.x), fmax(seam.high.y, x.y)};
        seam.edges[seam.count++].edge = edge;
    }
    return seam;
}

static int compare_along(const void *a, const void *b) {
    const SeamEdge *first = a;
    const SeamEdge *second = b;
    return (first->along > second->along) - (first->along < second->along);
}

static void sort_seam(const Mesh *mesh, Seam *seam, Vec2 axis) {
    for (int k = 0; k < seam->count; k++)
        seam->edges[k].along =
            vec_dot(vec_sub(mesh->x[seam->edges[k].edge->node[1]], seam->low), axis);
    qsort(seam->edges, (size_t)seam->count, sizeof *seam->edges, compare_along);
}

static double image_tolerance(const Mesh *mesh, const Edge *edge) {
    return IMAGE_TOLERANCE * vec_distance(mesh->x[edge->node[0]], mesh->x[edge->node[2]]);
}

/* An image runs the other way, as the fluid is on the left of both. */
static bool is_image(const Mesh *mesh, const Edge *edge, const Edge *image, Vec2 shift) {
    for (int k = 0; k < 3; k++) {
        const Vec2 moved = vec_add(mesh->x[edge->node[k]], shift);
        if (!(vec_distance(moved, mesh->x[image->node[2 - k]]) <= image_tolerance(mesh, edge)))
            return false;
    }
    return true;
}

/* Search outward from the edge of the same rank, which as a rule is the one. */
static const Edge *find_image(const Mesh *mesh, const Seam *seam, const Seam *other, int rank) {
    const Vec2 shift = vec_sub(other->low, seam->low);
    for (int reach = 0; reach < other->count; reach++)
        for (int sign = -1; sign <= 1; sign += 2) {
            const int k = rank + sign * reach;
            if (k >= 0 && k < other->count &&
                is_image(mesh, seam->edges[rank].edge, other->edges[k].edge, shift))
                return other->edges[k].edge;
        }
    return NULL;
}

static int lowest_twin(const int *twin, int node) {
    while (twin[node] != node)
        node = twin[node];
    return node;
}

static void join_twins(int *twin, int a, int b) {
    a = lowest_twin(twin, a);
    b = lowest_twin(twin, b);
    twin[a] = twin[b] = a < b ? a : b;
}

static Status join_seams(Arena *scratch, Mesh *mesh, int boundary, int partner, Error *error) {
    const char **names = mesh->layout.boundary_names;
    Seam seam = collect_seam(scratch, mesh, boundary);
    Seam other = collect_seam(scratch, mesh, partner);
    if (scratch->failed)
        return FAIL_MEMORY(error);
    if (seam.count != other.count)
        return FAIL(error, STATUS_BAD_INPUT,
                    "the periodic boundaries '%s' and '%s' have %d and %d edges; each must be a "
                    "shifted copy of the other, node for node",
                    names[boundary], names[partner], seam.count, other.count);
    const Vec2 extent = vec_sub(seam.high, seam.low);
    const Vec2 axis = extent.x > extent.y ? (Vec2){1, 0} : (Vec2){0, 1};
    sort_seam(mesh, &seam, axis);
    sort_seam(mesh, &other, axis);
    for (int k = 0; k < seam.count; k++) {
        const Edge *edge = seam.edges[k].edge;
        const Edge *image = find_image(mesh, &seam, &other, k);
        const Vec2 at = mesh->x[edge->node[1]];
        if (!image)
            return FAIL(error, STATUS_BAD_INPUT,
                        "the periodic boundary '%s' has no match on '%s' near (%g, %g); each must "
                        "be a shifted copy of the other, node for node",
                        names[boundary], names[partner], at.x, at.y);
        for (int j = 0; j < 3; j++)
            join_twins(mesh->twin, edge->node[j], image->node[2 - j]);
    }
    return STATUS_OK;
}

static Status find_twins(Arena *scratch, Mesh *mesh, const BoundaryRule *rules, Error *error) {
    for (int node = 0; node < mesh->node_count; node++)
        mesh->twin[node] = node;
    for (int boundary = 0; rules && boundary < mesh->layout.boundary_count; boundary++) {
        const int partner = rules[boundary].partner;
        if (partner > boundary)
            TRY(join_seams(scratch, mesh, boundary, partner, error));
    }
    for (int node = 0; node < mesh->node_count; node++)
        mesh->twin[node] = lowest_twin(mesh->twin, node);
    return STATUS_OK;
}

static Status connect(Arena *scratch, Mesh *mesh, const MeshRules *rules, Error *error) {
    mesh->neighbour = new_indices(&mesh->arena, cell_corners(mesh->shape) * mesh->cell_count);
    mesh->corner_node = new_indices(&mesh->arena, mesh->layout.corner_count);
    mesh->twin = NEW(&mesh->arena, int, mesh->node_count);
    int *side_of_key = new_indices(scratch, 2 * mesh->node_count);
    if (mesh->arena.failed || scratch->failed)
        return FAIL_MEMORY(error);
    TRY(join_cells(mesh, side_of_key, error));
    TRY(attach_edges(mesh, side_of_key, error));
    return find_twins(scratch, mesh, rules ? rules->boundaries : NULL, error);
}

Status mesh_connect(Mesh *mesh, const MeshRules *rules, Error *error) {
    Arena scratch = {0};
    const Status status = connect(&scratch, mesh, rules, error);
    arena_release(&scratch);
    return status;
}
