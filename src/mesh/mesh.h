/* A mesh of curved quadratic cells, all triangles or all quadrilaterals.
 *
 * A mesh never changes once made. `x` is where its nodes were then; whatever works on a moved
 * mesh takes the current positions as an argument. Two fluids share the nodes between them. */
#pragma once

#include "geometry/layout.h"
#include "mesh/cell.h"

/* A side of a cell that lies on a piece of the layout, and runs the same way. */
typedef struct {
    int node[3]; /* start, middle, end */
    double s[3]; /* their parameters on the piece's curve */
    int piece;
    int cell[2], side[2]; /* LEFT and RIGHT; NONE where there is no fluid */
} Edge;

/* Node j lies at base + (H[l-1] + fraction (H[l] - H[l-1])) direction on its spine, where l is
 * its layer and H[l] the height of that layer's far side, with H[-1] = 0. A node between two
 * layers belongs to the lower. Node j is on spine j / level_count, at level j % level_count. */
typedef struct {
    int spine_count, level_count, layer_count;
    Vec2 *base, *direction; /* for each spine; directions have length 1 */
    int *layer;             /* for each level */
    double *fraction;       /* for each level */
    int *top_level;         /* for each layer */
} Spines;

typedef struct {
    Arena arena;
    CellShape shape;
    int node_count, cell_count, edge_count;
    Vec2 *x;
    int *cell_nodes;  /* `shape` for each cell, anticlockwise; near cells have near numbers */
    int *cell_region; /* for each cell */
    int *neighbour;   /* for each side of each cell; NONE where there is none */
    Edge *edges;      /* piece by piece, in order along each */
    int *first_edge;  /* for each piece, and one more */
    int *corner_node; /* for each corner of the layout; NONE if only dry pieces meet there */
    int *twin;        /* for each node, the lowest of its periodic images, itself included */
    Layout layout;
    Spines *spines; /* NULL unless it was made on spines */
} Mesh;

enum { MAX_MESH_CELLS = 5000000 };

/* A zeroed mesh, from calloc, whose arrays are to come from its arena. NULL without memory. */
Mesh *mesh_create(void);
void mesh_destroy(Mesh *mesh); /* may be NULL */

/* Check every index and invariant above, as of a mesh read from a file. */
Status mesh_validate(const Mesh *mesh, Error *error);

static inline const int *mesh_cell(const Mesh *mesh, int cell) {
    return mesh->cell_nodes + (size_t)cell * mesh->shape;
}

/* The start, middle and end of a cell's side. */
static inline void mesh_side_nodes(const Mesh *mesh, int cell, int side, int node[3]) {
    const int corners = cell_corners(mesh->shape);
    const int *nodes = mesh_cell(mesh, cell);
    node[0] = nodes[side];
    node[1] = nodes[corners + side];
    node[2] = nodes[(side + 1) % corners];
}

static inline int mesh_fluid(const Mesh *mesh, int cell) {
    return mesh->layout.regions[mesh->cell_region[cell]].fluid;
}

/* False for a cell that is NONE, or still. */
static inline bool mesh_cell_flows(const Mesh *mesh, int cell) {
    return cell != NONE && !mesh->layout.regions[mesh->cell_region[cell]].still;
}

/* Whether fluid flows on its left. If not, none does on its right either. */
static inline bool edge_has_flow(const Mesh *mesh, const Edge *edge) {
    return mesh_cell_flows(mesh, edge->cell[LEFT]);
}

static inline bool edge_has_flow_beyond(const Mesh *mesh, const Edge *edge) {
    return mesh_cell_flows(mesh, edge->cell[RIGHT]);
}

/* Whether the flow ends at it: at the outside, a hole or a still region. */
static inline bool edge_bounds_flow(const Mesh *mesh, const Edge *edge) {
    return edge_has_flow(mesh, edge) && !edge_has_flow_beyond(mesh, edge);
}

static inline const Piece *edge_piece(const Mesh *mesh, const Edge *edge) {
    return &mesh->layout.pieces[edge->piece];
}

/* Of its boundary, for messages. */
static inline const char *edge_name(const Mesh *mesh, int edge) {
    const int boundary = edge_piece(mesh, &mesh->edges[edge])->boundary;
    return boundary == NONE ? "" : mesh->layout.boundary_names[boundary];
}

static inline Vec2 mesh_point(const Mesh *mesh, const Vec2 *x, int cell, Vec2 local) {
    double value[MAX_CELL_NODES];
    cell_basis(mesh->shape, local, value, NULL);
    return combine((int)mesh->shape, value, mesh_cell(mesh, cell), x);
}
