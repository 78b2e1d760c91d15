/* Checks that make a mesh from a damaged file safe to use. Each relies on those before it, and
 * all rely on the arrays being as long as the counts say. */
#include "mesh/mesh.h"

#define REQUIRE(condition, what)                                                                   \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return FAIL(error, STATUS_BAD_INPUT, "the mesh is damaged: %s", what);                 \
    } while (0)

static bool is_index(int index, int count) {
    return index >= 0 && index < count;
}

static bool is_index_or_none(int index, int count) {
    return index >= NONE && index < count;
}

static bool all_within(const int *values, int count, int low, int limit) {
    for (int k = 0; k < count; k++)
        if (values[k] < low || values[k] >= limit)
            return false;
    return true;
}

static bool all_finite(const Vec2 *points, int count) {
    for (int k = 0; k < count; k++)
        if (!isfinite(vec_dot(points[k], points[k])))
            return false;
    return true;
}

static bool counts_are_sound(const Mesh *mesh) {
    const Layout *layout = &mesh->layout;
    return (mesh->shape == CELL_TRIANGLE || mesh->shape == CELL_QUAD) && mesh->cell_count > 0 &&
           mesh->cell_count <= 4 * MAX_MESH_CELLS && mesh->node_count > 0 && mesh->edge_count > 0 &&
           layout->piece_count > 0 && layout->corner_count > 0 && layout->region_count > 0 &&
           layout->boundary_count >= 0;
}

static bool curve_is_sound(const Curve *curve) {
    if (curve->span_count < 1 || !curve->spans)
        return false;
    for (int k = 0; k < curve->span_count; k++) {
        const CurveSpan *span = &curve->spans[k];
        if (!(span->s[0] < span->s[1]) || !all_finite(span->term, CURVE_TERMS) ||
            (k > 0 && span->s[0] != span[-1].s[1]))
            return false;
    }
    return isfinite(curve_range(curve));
}

static bool piece_is_sound(const Layout *layout, const Piece *piece) {
    return curve_is_sound(&piece->curve) && isfinite(piece->s[1] - piece->s[0]) &&
           piece->s[0] != piece->s[1] && all_within(piece->corner, 2, 0, layout->corner_count) &&
           is_index(piece->region[LEFT], layout->region_count) &&
           is_index_or_none(piece->region[RIGHT], layout->region_count) &&
           is_index_or_none(piece->boundary, layout->boundary_count) &&
           is_index_or_none(piece->owner, layout->region_count) && piece->origin >= NONE;
}

static Status check_layout(const Layout *layout, Error *error) {
    REQUIRE(all_finite(layout->corners, layout->corner_count), "a corner is not finite");
    for (int k = 0; k < layout->region_count; k++)
        REQUIRE(layout->regions[k].fluid >= NONE, "a region has no such fluid");
    for (int k = 0; k < layout->boundary_count; k++)
        REQUIRE(layout->boundary_names[k], "a boundary has no name");
    for (int k = 0; k < layout->piece_count; k++)
        REQUIRE(piece_is_sound(layout, &layout->pieces[k]), "a piece of an outline is not valid");
    return STATUS_OK;
}

static Status check_indices(const Mesh *mesh, Error *error) {
    const int cells = mesh->cell_count;
    REQUIRE(all_finite(mesh->x, mesh->node_count), "a node is not finite");
    REQUIRE(all_within(mesh->cell_nodes, cells * (int)mesh->shape, 0, mesh->node_count),
            "a cell has no such node");
    REQUIRE(all_within(mesh->cell_region, cells, 0, mesh->layout.region_count),
            "a cell has no such region");
    REQUIRE(all_within(mesh->neighbour, cells * cell_corners(mesh->shape), NONE, cells),
            "a cell has no such neighbour");
    REQUIRE(all_within(mesh->corner_node, mesh->layout.corner_count, NONE, mesh->node_count),
            "a corner has no such node");
    for (int node = 0; node < mesh->node_count; node++) {
        const int twin = mesh->twin[node];
        REQUIRE(is_index(twin, node + 1) && mesh->twin[twin] == twin,
                "a node has a wrong periodic image");
    }
    return STATUS_OK;
}

/* Whether the side joins the three nodes, in their order or against it. */
static bool side_joins(const Mesh *mesh, int cell, int side, const int node[3], bool backwards) {
    int own[3];
    mesh_side_nodes(mesh, cell, side, own);
    return own[1] == node[1] && own[0] == node[backwards ? 2 : 0] &&
           own[2] == node[backwards ? 0 : 2];
}

static bool edge_has_its_cells(const Mesh *mesh, const Edge *edge) {
    const Piece *piece = edge_piece(mesh, edge);
    for (int hand = LEFT; hand <= RIGHT; hand++) {
        const int cell = edge->cell[hand];
        if (layout_fluid(&mesh->layout, piece->region[hand]) == NONE) {
            if (cell != NONE || edge->side[hand] != NONE)
                return false;
        } else if (!is_index(cell, mesh->cell_count) ||
                   !is_index(edge->side[hand], cell_corners(mesh->shape)) ||
                   !side_joins(mesh, cell, edge->side[hand], edge->node, hand == RIGHT) ||
                   mesh->cell_region[cell] != piece->region[hand]) {
            return false;
        }
    }
    return mesh->neighbour[edge->cell[LEFT] * cell_corners(mesh->shape) + edge->side[LEFT]] ==
           edge->cell[RIGHT];
}

static Status check_edges_of(const Mesh *mesh, int index, Error *error) {
    const Piece *piece = &mesh->layout.pieces[index];
    const int first = mesh->first_edge[index];
    const int end = mesh->first_edge[index + 1];
    if (piece_is_dry(&mesh->layout, piece)) {
        REQUIRE(end == first, "a dry piece has edges");
        return STATUS_OK;
    }
    REQUIRE(end > first && end <= mesh->edge_count, "a piece has no edges");
    int reached = mesh->corner_node[piece->corner[0]];
    for (const Edge *edge = mesh->edges + first; edge < mesh->edges + end; edge++) {
        REQUIRE(edge->piece == index && edge->node[0] == reached, "edges are out of order");
        REQUIRE(isfinite(edge->s[0] + edge->s[1] + edge->s[2]), "an edge is not finite");
        REQUIRE(edge_has_its_cells(mesh, edge), "an edge is not the side of its cell");
        reached = edge->node[2];
    }
    REQUIRE(reached == mesh->corner_node[piece->corner[1]], "edges stop short of a corner");
    return STATUS_OK;
}

static Status check_edges(const Mesh *mesh, Error *error) {
    REQUIRE(mesh->first_edge[0] == 0 &&
                mesh->first_edge[mesh->layout.piece_count] == mesh->edge_count,
            "the pieces do not hold all edges");
    for (int k = 0; k < mesh->layout.piece_count; k++)
        TRY(check_edges_of(mesh, k, error));
    return STATUS_OK;
}

static bool faces_back(const Mesh *mesh, int other, int cell, const int node[3]) {
    const int corners = cell_corners(mesh->shape);
    for (int side = 0; side < corners; side++)
        if (side_joins(mesh, other, side, node, true))
            return mesh->neighbour[other * corners + side] == cell;
    return false;
}

/* What a node is to the cells that hold it. */
typedef enum { UNUSED, VERTEX, MIDDLE, CENTRE, ON_EDGE } NodeRole;

static Status find_roles(const Mesh *mesh, NodeRole *roles, Error *error) {
    const int corners = cell_corners(mesh->shape);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const int *nodes = mesh_cell(mesh, cell);
        REQUIRE(mesh_fluid(mesh, cell) != NONE, "a cell lies in a hole");
        for (int k = 0; k < (int)mesh->shape; k++) {
            const NodeRole role = (NodeRole)(VERTEX + k / corners);
            REQUIRE(roles[nodes[k]] == UNUSED || (roles[nodes[k]] == role && role != CENTRE),
                    "cells disagree about a node");
            roles[nodes[k]] = role;
            for (int j = 0; j < k; j++)
                REQUIRE(nodes[j] != nodes[k], "a cell holds a node twice");
        }
    }
    for (int node = 0; node < mesh->node_count; node++)
        REQUIRE(roles[node] != UNUSED && roles[node] == roles[mesh->twin[node]],
                "a node is in no cell, or unlike its periodic image");
    for (int k = 0; k < mesh->layout.corner_count; k++)
        REQUIRE(mesh->corner_node[k] == NONE || roles[mesh->corner_node[k]] == VERTEX,
                "a corner is not a vertex");
    return STATUS_OK;
}

static Status check_sides(const Mesh *mesh, NodeRole *roles, Error *error) {
    const int corners = cell_corners(mesh->shape);
    TRY(find_roles(mesh, roles, error));
    for (int k = 0; k < mesh->edge_count; k++) {
        REQUIRE(roles[mesh->edges[k].node[1]] == MIDDLE, "an edge is listed twice");
        roles[mesh->edges[k].node[1]] = ON_EDGE;
    }
    for (int k = 0; k < mesh->cell_count * corners; k++) {
        const int cell = k / corners;
        const int other = mesh->neighbour[k];
        int node[3];
        mesh_side_nodes(mesh, cell, k % corners, node);
        REQUIRE(other == NONE || faces_back(mesh, other, cell, node), "neighbours do not meet");
        REQUIRE(roles[node[1]] == ON_EDGE ||
                    (other != NONE && mesh->cell_region[other] == mesh->cell_region[cell]),
                "the border of a region lacks an edge");
    }
    return STATUS_OK;
}

static Status check_spines(const Spines *spines, const Mesh *mesh, Error *error) {
    REQUIRE(mesh->shape == CELL_QUAD && spines->spine_count > 0 && spines->level_count > 0 &&
                (long long)spines->spine_count * spines->level_count == mesh->node_count &&
                spines->layer_count == mesh->layout.region_count,
            "the spines do not hold the nodes");
    REQUIRE(all_finite(spines->base, spines->spine_count) &&
                all_finite(spines->direction, spines->spine_count),
            "a spine is not finite");
    int layer = 0;
    for (int level = 0; level < spines->level_count; level++) {
        REQUIRE(layer < spines->layer_count && spines->layer[level] == layer &&
                    spines->fraction[level] >= 0 && spines->fraction[level] <= 1,
                "the levels of the spines are out of order");
        layer += level == spines->top_level[layer];
    }
    REQUIRE(layer == spines->layer_count, "a layer has no levels");
    return STATUS_OK;
}

Status mesh_validate(const Mesh *mesh, Error *error) {
    REQUIRE(counts_are_sound(mesh), "its counts are impossible");
    TRY(check_layout(&mesh->layout, error));
    TRY(check_indices(mesh, error));
    TRY(check_edges(mesh, error));
    if (mesh->spines)
        TRY(check_spines(mesh->spines, mesh, error));
    Arena scratch = {0};
    NodeRole *roles = NEW(&scratch, NodeRole, mesh->node_count);
    const Status status = roles ? check_sides(mesh, roles, error) : FAIL_MEMORY(error);
    arena_release(&scratch);
    return status;
}
