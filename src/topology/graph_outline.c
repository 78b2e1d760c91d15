#include "topology/graph_outline.h"

#include "mesh/parabola.h"

typedef struct {
    Graph *graph;
    GraphOutline result;
    int *degree, *leaving, *arriving; /* for each corner, of the links that bound a face */
    bool *has_surface;                /* for each corner */
    bool *done;                       /* for each link */
    Vec2 *points;                     /* room for any piece */
} Builder;

static bool bounds_still_region(const Graph *graph, const Link *link, int side) {
    return region_is_still(&graph->model->mesh->layout, link->piece.region[side]);
}

/* The walls of the outside go, but for those of still solids. */
static bool is_kept(const Graph *graph, const Link *link) {
    return !link->is_gone &&
           (link->face[LEFT] != graph_outside(graph) || bounds_still_region(graph, link, RIGHT));
}

/* Whether it lies in a solid that has no cells. */
static bool is_covered(const Graph *graph, const Link *link) {
    return link->face[LEFT] == NONE && !bounds_still_region(graph, link, LEFT);
}

static int region_on(const Graph *graph, const Link *link, int side) {
    const Face *face = link->face[side] == NONE ? NULL : &graph->faces[link->face[side]];
    return face && (face->is_changed || face->region == NONE) ? face->region
                                                              : link->piece.region[side];
}

static bool region_is_taken(const Graph *graph, int region) {
    for (const Link *link = graph->links; link < graph->links + graph->link_count; link++)
        for (int side = LEFT; side <= RIGHT && is_kept(graph, link); side++)
            if (region_on(graph, link, side) == region &&
                !(link->face[side] != NONE && graph->faces[link->face[side]].needs_region))
                return true;
    return false;
}

/* It takes the place of one that has gone, so that a long run does not gather them. */
static void give_birth(Graph *graph, Layout *layout, Face *face) {
    const int drawn = layout_drawn_regions(layout);
    int index = drawn;
    while (index < layout->region_count && region_is_taken(graph, index))
        index++;
    layout->born_count += index == layout->region_count;
    layout->region_count += index == layout->region_count;
    layout->regions[index] = (Region){.fluid = face->fluid,
                                      .still = face->still,
                                      .shapes = face->shapes,
                                      .surfaces = face->surfaces};
    for (int k = drawn - 1; k >= 0; k--)
        if (face->shapes[k] && layout->regions[k].name)
            layout->regions[index].name = layout->regions[k].name;
    face->region = index;
    face->needs_region = false;
}

static void assign_regions(Graph *graph, Layout *layout) {
    for (int f = 0; f < graph->face_count; f++) {
        Face *face = &graph->faces[f];
        if (!face->is_changed || graph_face_contacts(graph, f) == 0)
            continue;
        if (face->needs_region)
            give_birth(graph, layout, face);
        layout->regions[face->region].gas =
            face_is_gas(face) && face->is_open ? GAS_VENTED : face->gas;
    }
}

static Vec2 tangent_at(const Link *link, int end) {
    const double *s = link->piece.s, inside = s[end] + 1e-9 * (s[!end] - s[end]);
    return vec_scale(s[1] - s[0], curve_derivative(&link->piece.curve, inside));
}

/* The link that makes one piece with another, or NONE. */
static int successor(const Builder *builder, int index) {
    const Graph *graph = builder->graph;
    const Link *link = &graph->links[index];
    const int corner = link->piece.corner[1], after = builder->leaving[corner];
    if (builder->degree[corner] != 2 || after == NONE || is_covered(graph, link))
        return NONE;
    const Link *next = &graph->links[after];
    if (next->kind != link->kind || next->piece.boundary != link->piece.boundary ||
        next->is_traced != link->is_traced ||
        region_on(graph, next, LEFT) != region_on(graph, link, LEFT) ||
        region_on(graph, next, RIGHT) != region_on(graph, link, RIGHT))
        return NONE;
    if (!link->is_traced)
        return link->kind == LINK_AXIS || pieces_share_curve(&link->piece, &next->piece) ? after
                                                                                         : NONE;
    const bool is_kink = corner < graph->first_joint &&
                         angle_between(tangent_at(link, 1), tangent_at(next, 0)) > KINK;
    return is_kink ? NONE : after;
}

static void trace_surface(const Builder *builder, Piece *piece, int first, int count) {
    const Graph *graph = builder->graph;
    Vec2 *point = builder->points;
    *point++ = graph->corners[piece->corner[0]];
    for (int k = 0, index = first; k < count; k++, index = successor(builder, index)) {
        const Piece *edge = &graph->links[index].piece;
        *point++ = curve_point(&edge->curve, (edge->s[0] + edge->s[1]) / 2);
        *point++ = graph->corners[edge->corner[1]];
    }
    piece->curve =
        curve_of_edges(graph->arena, builder->points, count, piece->corner[0] == piece->corner[1]);
    piece->s[0] = 0;
    piece->s[1] = count;
}

static void lengthen(const Graph *graph, Piece *piece, const Link *next) {
    const Piece *more = &next->piece;
    piece->corner[1] = more->corner[1];
    piece->holds_line[1] = more->holds_line[1];
    piece->rolls[1] = more->rolls[1];
    if (next->kind == LINK_AXIS)
        piece->s[1] = curve_project(&piece->curve, graph->corners[more->corner[1]], piece->s[1]);
    else
        piece->s[1] = piece->curve.closed ? piece->s[1] + more->s[1] - more->s[0] : more->s[1];
}

static void add_piece(Builder *builder, int first) {
    const Graph *graph = builder->graph;
    const Link *link = &graph->links[first];
    Piece piece = link->piece;
    int count = 1;
    builder->done[first] = true;
    for (int k = successor(builder, first); k != NONE && !builder->done[k];
         k = successor(builder, k), count++) {
        builder->done[k] = true;
        lengthen(graph, &piece, &graph->links[k]);
    }
    if (link->is_traced)
        trace_surface(builder, &piece, first, count);
    if (link->kind == LINK_AXIS && !link_condition(graph, link)->type)
        piece.boundary = NONE;
    Retraced *outline = &builder->result.outline;
    const int index = outline->layout.piece_count++;
    for (int k = 0; k < 2; k++) {
        piece.region[k] = region_on(graph, link, k);
        piece.holds_line[k] &= builder->has_surface[piece.corner[k]];
        piece.rolls[k] &= builder->has_surface[piece.corner[k]];
        builder->result.faces[index][k] = link->face[k];
    }
    if (layout_precedence(&outline->layout, piece.region) < 0) {
        piece_reverse(&piece);
        for (int k = 0; k < 2; k++)
            builder->result.faces[index][k] = link->face[!k];
    }
    outline->layout.pieces[index] = piece;
    outline->traced[index] = link->is_traced;
}

static void survey_corners(Builder *builder) {
    const Graph *graph = builder->graph;
    for (int k = 0; k < graph->link_count; k++) {
        const Link *link = &graph->links[k];
        builder->done[k] = !is_kept(graph, link);
        if (builder->done[k] || is_covered(graph, link))
            continue;
        builder->leaving[link->piece.corner[0]] = builder->arriving[link->piece.corner[1]] = k;
        for (int end = 0; end < 2; end++) {
            builder->degree[link->piece.corner[end]]++;
            builder->has_surface[link->piece.corner[end]] |= link->kind == LINK_SURFACE;
        }
    }
}

/* Closed pieces are left for the second pass. */
static void add_pieces(Builder *builder) {
    const Graph *graph = builder->graph;
    for (int pass = 0; pass < 2; pass++)
        for (int k = 0; k < graph->link_count; k++) {
            const int before = builder->arriving[graph->links[k].piece.corner[0]];
            if (!builder->done[k] &&
                (pass == 1 || before == NONE || successor(builder, before) != k))
                add_piece(builder, k);
        }
}

GraphOutline graph_outline(Graph *graph) {
    Arena *arena = graph->arena;
    const Layout *old = &graph->model->mesh->layout;
    const int links = graph->link_count, corners = graph->corner_count;
    Builder builder = {graph,
                       {{*old, graph->x, NEW(arena, bool, links), NEW(arena, int *, links), NULL},
                        arena_alloc(arena, (size_t)links, sizeof(int[2]))},
                       NEW(arena, int, corners),
                       new_indices(arena, corners),
                       new_indices(arena, corners),
                       NEW(arena, bool, corners),
                       NEW(arena, bool, links),
                       NEW(arena, Vec2, 2 * links + 1)};
    Layout *layout = &builder.result.outline.layout;
    layout->piece_count = layout->hidden_count = 0;
    layout->pieces = NEW(arena, Piece, links);
    layout->regions = NEW(arena, Region, old->region_count + graph->face_count);
    if (arena->failed)
        return builder.result;
    for (int k = 0; k < old->region_count; k++)
        layout->regions[k] = old->regions[k];
    assign_regions(graph, layout);
    survey_corners(&builder);
    add_pieces(&builder);
    layout_gather_corners(arena, layout, graph->corners, corners);
    return builder.result;
}
