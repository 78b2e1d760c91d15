/* With the fluid on its left, the boundary runs clockwise round a hole. */
#include "mesh/importing/import.h"

static const double IN_LINE = 1e-8; /* the angle within which a wall goes on beyond a notch */

typedef struct {
    Mesh *mesh;
    int *piece_at; /* for each middle node of an edge */
    int length;
    int *loop; /* the pieces of one closed boundary, in order */
} Walker;

/* The piece that follows on the boundary, found by turning through the cells at its end. */
static int next_piece(const Walker *walker, int piece) {
    const Mesh *mesh = walker->mesh;
    const int corners = cell_corners(mesh->shape);
    const Edge *last = &mesh->edges[mesh->first_edge[piece + 1] - 1];
    for (int cell = last->cell[LEFT];;) {
        int side = 0;
        while (mesh_cell(mesh, cell)[side] != last->node[2])
            side++;
        if (mesh->neighbour[cell * corners + side] == NONE)
            return walker->piece_at[mesh_cell(mesh, cell)[corners + side]];
        cell = mesh->neighbour[cell * corners + side];
    }
}

static Piece *loop_piece(const Walker *walker, int place) {
    return &walker->mesh->layout.pieces[walker->loop[place % walker->length]];
}

static Vec2 piece_end(const Layout *layout, const Piece *piece, int end) {
    return layout->corners[piece->corner[end]];
}

/* Whether a run of the loop, closed by its chord, goes clockwise. */
static bool is_hollow(const Walker *walker, int from, int to) {
    const Mesh *mesh = walker->mesh;
    const Vec2 origin = piece_end(&mesh->layout, loop_piece(walker, from), 0);
    double area = 0;
    double length = 0;
    for (int place = from; place < to; place++) {
        const int piece = walker->loop[place % walker->length];
        for (int k = mesh->first_edge[piece]; k < mesh->first_edge[piece + 1]; k++)
            for (int half = 0; half < 2; half++) {
                const Vec2 a = vec_sub(mesh->x[mesh->edges[k].node[half]], origin);
                const Vec2 b = vec_sub(mesh->x[mesh->edges[k].node[half + 1]], origin);
                area += vec_cross(a, b);
                length += vec_distance(a, b);
            }
    }
    return area < -IN_LINE * length * length;
}

static int add_hole(const Walker *walker, int from, int to) {
    Layout *layout = &walker->mesh->layout;
    const int hole = layout->region_count++;
    layout->regions[hole] = (Region){.fluid = NONE};
    for (int place = from; place < to; place++)
        loop_piece(walker, place)->region[RIGHT] = loop_piece(walker, place)->owner = hole;
    return hole;
}

static bool runs_along(const Layout *layout, const Piece *piece, Vec2 direction) {
    const Vec2 chord = vec_sub(piece_end(layout, piece, 1), piece_end(layout, piece, 0));
    return piece->curve.straight && vec_distance(vec_unit(chord), direction) < IN_LINE;
}

/* A run of one boundary that interrupts another, straight one, as half a bubble does an axis. */
static void add_notch_after(const Walker *walker, int place) {
    Mesh *mesh = walker->mesh;
    Layout *layout = &mesh->layout;
    const Piece *wall = loop_piece(walker, place);
    const int boundary = loop_piece(walker, place + 1)->boundary;
    if (boundary == wall->boundary)
        return;
    int beyond = place + 1;
    while (loop_piece(walker, beyond)->boundary == boundary)
        beyond++;
    const Piece *rest = loop_piece(walker, beyond);
    const Vec2 from = piece_end(layout, wall, 1);
    const Vec2 to = piece_end(layout, rest, 0);
    const Vec2 direction = vec_unit(vec_sub(to, from));
    if (rest->boundary != wall->boundary || !runs_along(layout, wall, direction) ||
        !runs_along(layout, rest, direction) || !is_hollow(walker, place + 1, beyond))
        return;
    const int index = layout->piece_count++;
    mesh->first_edge[index + 1] = mesh->edge_count;
    layout->pieces[index] = (Piece){.curve = curve_line(&mesh->arena, from, to),
                                    .s = {0, 1},
                                    .corner = {wall->corner[1], rest->corner[0]},
                                    .region = {add_hole(walker, place + 1, beyond), NONE},
                                    .boundary = wall->boundary,
                                    .owner = NONE,
                                    .origin = index};
}

static void walk_loop(Walker *walker, int start, bool *is_walked) {
    walker->length = 0;
    for (int piece = start; !is_walked[piece]; piece = next_piece(walker, piece)) {
        is_walked[piece] = true;
        walker->loop[walker->length++] = piece;
    }
    if (is_hollow(walker, 0, walker->length))
        (void)add_hole(walker, 0, walker->length);
    else
        for (int place = 0; place < walker->length; place++)
            add_notch_after(walker, place);
}

/* A region takes the first name on its own outline; namesakes are told apart by numbers. */
static void name_regions(Arena *scratch, Mesh *mesh) {
    Layout *layout = &mesh->layout;
    int *namer = new_indices(scratch, layout->region_count);
    int *namesakes = NEW(scratch, int, layout->boundary_count);
    int *named = NEW(scratch, int, layout->boundary_count);
    if (scratch->failed)
        return;
    for (Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++) {
        if (layout_fluid(layout, piece->region[RIGHT]) != NONE &&
            piece->region[LEFT] != piece->region[RIGHT])
            piece->owner = piece->region[LEFT];
        if (piece->owner != NONE &&
            (namer[piece->owner] == NONE || piece->boundary < namer[piece->owner]))
            namer[piece->owner] = piece->boundary;
    }
    for (int region = 0; region < layout->region_count; region++)
        if (namer[region] != NONE)
            namesakes[namer[region]]++;
    for (int region = 0; region < layout->region_count; region++) {
        const int boundary = namer[region];
        if (boundary == NONE)
            continue;
        const char *name = layout->boundary_names[boundary];
        layout->regions[region].name =
            namesakes[boundary] == 1 ? name
                                     : arena_format(&mesh->arena, "%s_%d", name, ++named[boundary]);
    }
}

/* Each piece can add one hole and one dry piece at most. */
static void make_room(Mesh *mesh) {
    Layout *layout = &mesh->layout;
    const int more = layout->piece_count;
    int regions = layout->region_count;
    int pieces = layout->piece_count;
    int firsts = layout->piece_count + 1;
    (void)RESERVE(&mesh->arena, layout->regions, regions, regions + more);
    (void)RESERVE(&mesh->arena, layout->pieces, pieces, pieces + more);
    (void)RESERVE(&mesh->arena, mesh->first_edge, firsts, firsts + more);
}

Status mesh_find_holes(Arena *scratch, Mesh *mesh, Error *error) {
    const int wet_count = mesh->layout.piece_count;
    Walker walker = {.mesh = mesh,
                     .piece_at = NEW(scratch, int, mesh->node_count),
                     .loop = NEW(scratch, int, wet_count)};
    bool *is_walked = NEW(scratch, bool, wet_count);
    make_room(mesh);
    if (scratch->failed || mesh->arena.failed)
        return FAIL_MEMORY(error);
    for (int k = 0; k < mesh->edge_count; k++)
        walker.piece_at[mesh->edges[k].node[1]] = mesh->edges[k].piece;
    for (int piece = 0; piece < wet_count; piece++)
        if (!is_walked[piece] && mesh->layout.pieces[piece].region[RIGHT] == NONE)
            walk_loop(&walker, piece, is_walked);
    name_regions(scratch, mesh);
    return scratch->failed || mesh->arena.failed ? FAIL_MEMORY(error) : STATUS_OK;
}
