#include "mesh/generating/elevate.h"

#include "mesh/connect.h"

/* A side, in the list of the lower of its vertices. */
typedef struct {
    int other, next;
    int node;
} Side;

/* Nodes are numbered as cells first use them. Entries are one more than indices, and 0 if unset. */
typedef struct {
    Mesh *mesh;
    const Triangles *triangles;
    int *vertex_node, *first_side;
    Side *sides;
    int side_count;
} Numbering;

static int node_at_vertex(Numbering *numbering, int vertex) {
    Mesh *mesh = numbering->mesh;
    if (!numbering->vertex_node[vertex]) {
        mesh->x[mesh->node_count] = numbering->triangles->x[vertex];
        numbering->vertex_node[vertex] = ++mesh->node_count;
    }
    return numbering->vertex_node[vertex] - 1;
}

static int node_on_side(Numbering *numbering, int a, int b) {
    const int low = a < b ? a : b, high = a + b - low;
    for (int k = numbering->first_side[low]; k; k = numbering->sides[k - 1].next)
        if (numbering->sides[k - 1].other == high)
            return numbering->sides[k - 1].node;
    Mesh *mesh = numbering->mesh;
    const Vec2 *x = numbering->triangles->x;
    mesh->x[mesh->node_count] = vec_scale(0.5, vec_add(x[low], x[high]));
    numbering->sides[numbering->side_count] =
        (Side){high, numbering->first_side[low], mesh->node_count};
    numbering->first_side[low] = ++numbering->side_count;
    return mesh->node_count++;
}

/* The order of a tree's items keeps near cells together. */
static const KdItem *order_faces(Arena *scratch, const Triangles *triangles) {
    KdItem *items = NEW(scratch, KdItem, triangles->face_count);
    for (int k = 0; items && k < triangles->face_count; k++) {
        const int *vertex = triangles->faces[k].vertex;
        const Vec2 *x = triangles->x;
        const Vec2 sum = vec_add(x[vertex[0]], vec_add(x[vertex[1]], x[vertex[2]]));
        items[k] = (KdItem){k, box_around(sum, 0), 0};
    }
    return kd_tree_build(scratch, items, triangles->face_count).items;
}

static void number_cells(Numbering *numbering, const KdItem *order) {
    Mesh *mesh = numbering->mesh;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const Face *face = &numbering->triangles->faces[order[cell].id];
        int *node = mesh->cell_nodes + (size_t)cell * CELL_TRIANGLE;
        for (int k = 0; k < 3; k++) {
            node[k] = node_at_vertex(numbering, face->vertex[k]);
            node[k + 3] = node_on_side(numbering, face->vertex[k], face->vertex[(k + 1) % 3]);
        }
        mesh->cell_region[cell] = face->region;
    }
}

static void number_edges(Numbering *numbering, const Border *edges, const Constraint *constraints) {
    Mesh *mesh = numbering->mesh;
    for (int piece = 0; piece < mesh->layout.piece_count; piece++) {
        for (int k = edges->span[piece][0]; k < edges->span[piece][1]; k++) {
            const Stretch *stretch = &edges->stretches[k];
            const int from = constraints[k].vertex[0], to = constraints[k].vertex[1];
            const int middle = node_on_side(numbering, from, to);
            mesh->x[middle] = stretch->arc.middle;
            mesh->edges[mesh->edge_count++] = (Edge){
                .node = {node_at_vertex(numbering, from), middle, node_at_vertex(numbering, to)},
                .s = {stretch->s[0], stretch->s[1], stretch->s[2]},
                .piece = piece};
        }
        mesh->first_edge[piece + 1] = mesh->edge_count;
    }
}

static Mesh *allocate_mesh(const Layout *layout, int nodes, int cells, int edges) {
    Mesh *mesh = mesh_create();
    if (!mesh)
        return NULL;
    mesh->shape = CELL_TRIANGLE;
    mesh->cell_count = cells;
    mesh->x = NEW(&mesh->arena, Vec2, nodes);
    mesh->cell_nodes = NEW(&mesh->arena, int, CELL_TRIANGLE *cells);
    mesh->cell_region = NEW(&mesh->arena, int, cells);
    mesh->edges = NEW(&mesh->arena, Edge, edges);
    mesh->first_edge = NEW(&mesh->arena, int, layout->piece_count + 1);
    mesh->layout = layout_copy(&mesh->arena, layout);
    if (!mesh->arena.failed)
        return mesh;
    mesh_destroy(mesh);
    return NULL;
}

Status triangles_elevate(const Triangles *triangles, const Border *edges,
                         const Constraint *constraints, const MeshRules *rules, Mesh **mesh,
                         Error *error) {
    Arena *scratch = edges->arena;
    const int most_sides = (3 * triangles->face_count + edges->count) / 2;
    Numbering numbering = {.triangles = triangles,
                           .vertex_node = NEW(scratch, int, triangles->vertex_count),
                           .first_side = NEW(scratch, int, triangles->vertex_count),
                           .sides = NEW(scratch, Side, most_sides)};
    const KdItem *order = order_faces(scratch, triangles);
    if (!scratch->failed)
        numbering.mesh = allocate_mesh(edges->layout, triangles->vertex_count + most_sides,
                                       triangles->face_count, edges->count);
    if (!numbering.mesh)
        return FAIL_MEMORY(error);
    number_cells(&numbering, order);
    number_edges(&numbering, edges, constraints);
    const Status status = mesh_connect(numbering.mesh, rules, error);
    if (status == STATUS_OK)
        *mesh = numbering.mesh;
    else
        mesh_destroy(numbering.mesh);
    return status;
}
