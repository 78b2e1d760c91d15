/* The order of the calls is the format: a change here needs a new CHECKPOINT_FORMAT. */
#include "output/mesh_tape.h"

static size_t pass_count(Tape *tape, int *count) {
    tape_ints(tape, count, 1);
    tape->broken |= *count < 0;
    return tape->broken ? 0 : (size_t)*count;
}

static void pass_ints(Tape *tape, int **values, size_t count) {
    if (TAPE_ROOM(tape, *values, count))
        tape_ints(tape, *values, count);
}

static void pass_points(Tape *tape, Vec2 **points, size_t count) {
    if (TAPE_ROOM(tape, *points, count))
        tape_reals(tape, *points, 2 * count);
}

static void pass_curve(Tape *tape, Curve *curve) {
    tape_flag(tape, &curve->closed);
    tape_flag(tape, &curve->straight);
    const size_t count = pass_count(tape, &curve->span_count);
    if (!TAPE_ROOM(tape, curve->spans, count))
        return;
    for (size_t k = 0; k < count; k++) {
        tape_reals(tape, curve->spans[k].s, 2);
        tape_reals(tape, curve->spans[k].term, 2 * (size_t)CURVE_TERMS);
    }
}

static void pass_piece(Tape *tape, Piece *piece) {
    pass_curve(tape, &piece->curve);
    tape_reals(tape, piece->s, 2);
    tape_ints(tape, piece->corner, 2);
    tape_ints(tape, piece->region, 2);
    tape_ints(tape, &piece->boundary, 1);
    tape_ints(tape, &piece->owner, 1);
    tape_ints(tape, &piece->origin, 1);
}

static void pass_layout(Tape *tape, Layout *layout) {
    const size_t pieces = pass_count(tape, &layout->piece_count);
    if (TAPE_ROOM(tape, layout->pieces, pieces))
        for (size_t k = 0; k < pieces; k++)
            pass_piece(tape, &layout->pieces[k]);
    pass_points(tape, &layout->corners, pass_count(tape, &layout->corner_count));
    const size_t regions = pass_count(tape, &layout->region_count);
    if (TAPE_ROOM(tape, layout->regions, regions))
        for (size_t k = 0; k < regions; k++) {
            tape_text(tape, &layout->regions[k].name);
            tape_ints(tape, &layout->regions[k].fluid, 1);
        }
    const size_t boundaries = pass_count(tape, &layout->boundary_count);
    if (TAPE_ROOM(tape, layout->boundary_names, boundaries))
        for (size_t k = 0; k < boundaries; k++)
            tape_text(tape, &layout->boundary_names[k]);
}

static void pass_cells(Tape *tape, Mesh *mesh) {
    int shape = (int)mesh->shape;
    tape_ints(tape, &shape, 1);
    tape->broken |= shape != CELL_TRIANGLE && shape != CELL_QUAD;
    if (tape->broken)
        return;
    mesh->shape = (CellShape)shape;
    const size_t cells = pass_count(tape, &mesh->cell_count);
    pass_ints(tape, &mesh->cell_nodes, cells * (size_t)shape);
    pass_ints(tape, &mesh->cell_region, cells);
    pass_ints(tape, &mesh->neighbour, cells * (size_t)cell_corners(mesh->shape));
}

static void pass_edges(Tape *tape, Mesh *mesh) {
    const size_t count = pass_count(tape, &mesh->edge_count);
    if (!TAPE_ROOM(tape, mesh->edges, count))
        return;
    for (Edge *edge = mesh->edges; edge < mesh->edges + count; edge++) {
        tape_ints(tape, edge->node, 3);
        tape_reals(tape, edge->s, 3);
        tape_ints(tape, &edge->piece, 1);
        tape_ints(tape, edge->cell, 2);
        tape_ints(tape, edge->side, 2);
    }
    pass_ints(tape, &mesh->first_edge, (size_t)mesh->layout.piece_count + 1);
    pass_ints(tape, &mesh->corner_node, (size_t)mesh->layout.corner_count);
}

static void pass_spines(Tape *tape, Spines *spines) {
    const size_t count = pass_count(tape, &spines->spine_count);
    pass_points(tape, &spines->base, count);
    pass_points(tape, &spines->direction, count);
    const size_t levels = pass_count(tape, &spines->level_count);
    pass_ints(tape, &spines->layer, levels);
    if (TAPE_ROOM(tape, spines->fraction, levels))
        tape_reals(tape, spines->fraction, levels);
    pass_ints(tape, &spines->top_level, pass_count(tape, &spines->layer_count));
}

void tape_mesh(Tape *tape, Mesh *mesh) {
    pass_layout(tape, &mesh->layout);
    const size_t nodes = pass_count(tape, &mesh->node_count);
    pass_points(tape, &mesh->x, nodes);
    pass_ints(tape, &mesh->twin, nodes);
    pass_cells(tape, mesh);
    pass_edges(tape, mesh);
    bool on_spines = mesh->spines != NULL;
    tape_flag(tape, &on_spines);
    if (on_spines && !tape->out)
        mesh->spines = tape_array(tape, 1, sizeof(Spines));
    if (mesh->spines)
        pass_spines(tape, mesh->spines);
}
