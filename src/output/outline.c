#include "output/outline.h"

#include <float.h>
#include <stdlib.h>

/* Pieces are linked where one ends at the corner at which another of its boundary starts. */
typedef struct {
    int next; /* NONE at the end of a stretch */
    bool follows, traced;
} Succession;

static bool is_outlined(const Mesh *mesh, int piece) {
    return mesh->layout.pieces[piece].boundary != NONE &&
           mesh->first_edge[piece + 1] > mesh->first_edge[piece];
}

static Succession *link_pieces(Arena *arena, const Mesh *mesh) {
    const Layout *layout = &mesh->layout;
    Succession *links = NEW(arena, Succession, layout->piece_count);
    int *leaving = NEW(arena, int, layout->corner_count); /* heads a list of pieces */
    int *also_leaving = NEW(arena, int, layout->piece_count);
    if (arena->failed)
        return NULL;
    for (int corner = 0; corner < layout->corner_count; corner++)
        leaving[corner] = NONE;
    for (int k = 0; k < layout->piece_count; k++)
        if (is_outlined(mesh, k)) {
            also_leaving[k] = leaving[layout->pieces[k].corner[0]];
            leaving[layout->pieces[k].corner[0]] = k;
        }
    for (int k = 0; k < layout->piece_count; k++) {
        const Piece *piece = &layout->pieces[k];
        int next = is_outlined(mesh, k) ? leaving[piece->corner[1]] : NONE;
        while (next != NONE &&
               (links[next].follows || layout->pieces[next].boundary != piece->boundary))
            next = also_leaving[next];
        links[k].next = next;
        if (next != NONE)
            links[next].follows = true;
    }
    return links;
}

static NodeRun trace_from(const Mesh *mesh, Succession *links, int first, int *nodes) {
    int count = 0;
    nodes[count++] = mesh->edges[mesh->first_edge[first]].node[0];
    for (int piece = first; piece != NONE && !links[piece].traced; piece = links[piece].next) {
        links[piece].traced = true;
        for (int k = mesh->first_edge[piece]; k < mesh->first_edge[piece + 1]; k++) {
            nodes[count++] = mesh->edges[k].node[1];
            nodes[count++] = mesh->edges[k].node[2];
        }
    }
    return (NodeRun){mesh->layout.pieces[first].boundary, count, nodes};
}

static int compare_stretches(const void *first, const void *second) {
    const NodeRun *a = first, *b = second;
    if (a->boundary != b->boundary)
        return a->boundary - b->boundary;
    return (a->nodes > b->nodes) - (a->nodes < b->nodes);
}

MeshOutline outline_trace(Arena *arena, const Mesh *mesh) {
    const int pieces = mesh->layout.piece_count;
    MeshOutline outline = {0, NEW(arena, NodeRun, pieces)};
    int *nodes = NEW(arena, int, 2 * mesh->edge_count + pieces);
    Succession *links = link_pieces(arena, mesh);
    if (!links)
        return outline;
    for (int loops = 0; loops <= 1; loops++) /* what the open stretches leave is loops */
        for (int k = 0; k < pieces; k++)
            if (is_outlined(mesh, k) && !links[k].traced && (loops || !links[k].follows)) {
                const NodeRun stretch = trace_from(mesh, links, k, nodes);
                outline.stretches[outline.stretch_count++] = stretch;
                nodes += stretch.node_count;
            }
    qsort(outline.stretches, (size_t)outline.stretch_count, sizeof(NodeRun), compare_stretches);
    return outline;
}

static void add_stretch(Buffer *out, const Frame *frame, const NodeRun *stretch, int number) {
    Buffer label = {0};
    buffer_csv_text(&label, frame->mesh->layout.boundary_names[stretch->boundary]);
    buffer_format(&label, ",%d,", number);
    out->failed |= label.failed;
    for (int k = 0; k < stretch->node_count; k++) {
        const Vec2 point = frame->x[stretch->nodes[k]];
        buffer_add(out, label.bytes, label.size);
        buffer_rounded(out, point.x, DBL_DECIMAL_DIG);
        buffer_text(out, ",");
        buffer_rounded(out, point.y, DBL_DECIMAL_DIG);
        buffer_text(out, "\n");
    }
    buffer_release(&label);
}

void outline_csv(Buffer *out, const Frame *frame) {
    Arena arena = {0};
    const MeshOutline outline = outline_trace(&arena, frame->mesh);
    out->failed |= arena.failed;
    buffer_text(out, "boundary,stretch,x,y\n");
    for (int k = 0, number = 0; k < outline.stretch_count; k++) {
        const NodeRun *stretch = &outline.stretches[k];
        number = k > 0 && stretch[-1].boundary == stretch->boundary ? number + 1 : 0;
        add_stretch(out, frame, stretch, number);
    }
    arena_release(&arena);
}
