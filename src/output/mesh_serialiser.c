/* The order of the calls is the format: a change here needs a new CHECKPOINT_FORMAT. */
#include "output/mesh_serialiser.h"

static size_t serialise_count(Serialiser *serialiser, int *count) {
    serialise_ints(serialiser, count, 1);
    serialiser->broken |= *count < 0;
    return serialiser->broken ? 0 : (size_t)*count;
}

static void serialise_int_array(Serialiser *serialiser, int **values, size_t count) {
    if (SERIALISER_ROOM(serialiser, *values, count))
        serialise_ints(serialiser, *values, count);
}

static void serialise_points(Serialiser *serialiser, Vec2 **points, size_t count) {
    if (SERIALISER_ROOM(serialiser, *points, count))
        serialise_reals(serialiser, *points, 2 * count);
}

static void serialise_curve(Serialiser *serialiser, Curve *curve) {
    serialise_flag(serialiser, &curve->closed);
    serialise_flag(serialiser, &curve->straight);
    const size_t count = serialise_count(serialiser, &curve->span_count);
    if (!SERIALISER_ROOM(serialiser, curve->spans, count))
        return;
    for (size_t k = 0; k < count; k++) {
        serialise_reals(serialiser, curve->spans[k].s, 2);
        serialise_reals(serialiser, curve->spans[k].term, 2 * (size_t)CURVE_TERMS);
    }
}

static void serialise_piece(Serialiser *serialiser, Piece *piece) {
    serialise_curve(serialiser, &piece->curve);
    serialise_reals(serialiser, piece->s, 2);
    serialise_ints(serialiser, piece->corner, 2);
    serialise_ints(serialiser, piece->region, 2);
    serialise_ints(serialiser, &piece->boundary, 1);
    serialise_ints(serialiser, &piece->owner, 1);
    serialise_ints(serialiser, &piece->origin, 1);
}

static void serialise_layout(Serialiser *serialiser, Layout *layout) {
    const size_t pieces = serialise_count(serialiser, &layout->piece_count);
    if (SERIALISER_ROOM(serialiser, layout->pieces, pieces))
        for (size_t k = 0; k < pieces; k++)
            serialise_piece(serialiser, &layout->pieces[k]);
    serialise_points(serialiser, &layout->corners,
                     serialise_count(serialiser, &layout->corner_count));
    const size_t regions = serialise_count(serialiser, &layout->region_count);
    if (SERIALISER_ROOM(serialiser, layout->regions, regions))
        for (size_t k = 0; k < regions; k++) {
            serialise_text(serialiser, &layout->regions[k].name);
            serialise_ints(serialiser, &layout->regions[k].fluid, 1);
        }
    const size_t boundaries = serialise_count(serialiser, &layout->boundary_count);
    if (SERIALISER_ROOM(serialiser, layout->boundary_names, boundaries))
        for (size_t k = 0; k < boundaries; k++)
            serialise_text(serialiser, &layout->boundary_names[k]);
}

static void serialise_cells(Serialiser *serialiser, Mesh *mesh) {
    int shape = (int)mesh->shape;
    serialise_ints(serialiser, &shape, 1);
    serialiser->broken |= shape != CELL_TRIANGLE && shape != CELL_QUAD;
    if (serialiser->broken)
        return;
    mesh->shape = (CellShape)shape;
    const size_t cells = serialise_count(serialiser, &mesh->cell_count);
    serialise_int_array(serialiser, &mesh->cell_nodes, cells * (size_t)shape);
    serialise_int_array(serialiser, &mesh->cell_region, cells);
    serialise_int_array(serialiser, &mesh->neighbour, cells * (size_t)cell_corners(mesh->shape));
}

static void serialise_edges(Serialiser *serialiser, Mesh *mesh) {
    const size_t count = serialise_count(serialiser, &mesh->edge_count);
    if (!SERIALISER_ROOM(serialiser, mesh->edges, count))
        return;
    for (Edge *edge = mesh->edges; edge < mesh->edges + count; edge++) {
        serialise_ints(serialiser, edge->node, 3);
        serialise_reals(serialiser, edge->s, 3);
        serialise_ints(serialiser, &edge->piece, 1);
        serialise_ints(serialiser, edge->cell, 2);
        serialise_ints(serialiser, edge->side, 2);
    }
    serialise_int_array(serialiser, &mesh->first_edge, (size_t)mesh->layout.piece_count + 1);
    serialise_int_array(serialiser, &mesh->corner_node, (size_t)mesh->layout.corner_count);
}

static void serialise_spines(Serialiser *serialiser, Spines *spines) {
    const size_t count = serialise_count(serialiser, &spines->spine_count);
    serialise_points(serialiser, &spines->base, count);
    serialise_points(serialiser, &spines->direction, count);
    const size_t levels = serialise_count(serialiser, &spines->level_count);
    serialise_int_array(serialiser, &spines->layer, levels);
    if (SERIALISER_ROOM(serialiser, spines->fraction, levels))
        serialise_reals(serialiser, spines->fraction, levels);
    serialise_int_array(serialiser, &spines->top_level,
                        serialise_count(serialiser, &spines->layer_count));
}

void serialise_mesh(Serialiser *serialiser, Mesh *mesh) {
    serialise_layout(serialiser, &mesh->layout);
    const size_t nodes = serialise_count(serialiser, &mesh->node_count);
    serialise_points(serialiser, &mesh->x, nodes);
    serialise_int_array(serialiser, &mesh->twin, nodes);
    serialise_cells(serialiser, mesh);
    serialise_edges(serialiser, mesh);
    bool on_spines = mesh->spines != NULL;
    serialise_flag(serialiser, &on_spines);
    if (on_spines && !serialiser->out)
        mesh->spines = serialiser_array(serialiser, 1, sizeof(Spines));
    if (mesh->spines)
        serialise_spines(serialiser, mesh->spines);
}
