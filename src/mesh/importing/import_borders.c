#include "mesh/importing/import.h"

#include "geometry/box.h"

/* A vertex is a kink if the border turns there by a sharp angle, or by far more than it does close
 * by. A polygon that stands for a smooth curve is thus one piece. */
static const double SHARP_TURN = 0.6;
static const double SUDDEN_TURN = 3;
static const double NO_TURN = 1e-6;
static const double STRAIGHT = 1e-10; /* of a piece's length */

/* A side of a cell that is to be an edge. */
typedef struct {
    int node[3];
    int region[2], boundary;
    int next, previous; /* on the same piece, or NONE */
    double turn;        /* of the tangent at its start, if it has a previous */
    bool is_placed;
} BorderSide;

typedef struct {
    Arena *scratch;
    Error *error;
    Mesh *mesh;
    const MeshLabels *labels;
    int count, capacity;
    BorderSide *borders;
} Tracer;

static void flood(const Tracer *tracer, int seed, int *stack) {
    const Mesh *mesh = tracer->mesh;
    const int corners = cell_corners(mesh->shape);
    const int *fluid = tracer->labels->cell_fluid;
    stack[0] = seed;
    for (int depth = 1; depth > 0;) {
        const int cell = stack[--depth];
        for (int side = 0; side < corners; side++) {
            const int other = mesh->neighbour[cell * corners + side];
            if (other == NONE || mesh->cell_region[other] != NONE || fluid[other] != fluid[seed] ||
                tracer->labels->sides[mesh_cell(mesh, cell)[corners + side]].boundary != NONE)
                continue;
            mesh->cell_region[other] = mesh->cell_region[seed];
            stack[depth++] = other;
        }
    }
}

static Status find_regions(const Tracer *tracer) {
    Mesh *mesh = tracer->mesh;
    Layout *layout = &mesh->layout;
    int *stack = NEW(tracer->scratch, int, mesh->cell_count);
    mesh->cell_region = new_indices(&mesh->arena, mesh->cell_count);
    if (!stack || !mesh->cell_region)
        return FAIL_MEMORY(tracer->error);
    int capacity = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        if (mesh->cell_region[cell] != NONE)
            continue;
        if (!RESERVE(&mesh->arena, layout->regions, capacity, layout->region_count + 1))
            return FAIL_MEMORY(tracer->error);
        const int fluid = tracer->labels->cell_fluid[cell];
        layout->regions[layout->region_count] = (Region){
            .fluid = fluid, .still = tracer->labels->still && tracer->labels->still[fluid]};
        mesh->cell_region[cell] = layout->region_count++;
        flood(tracer, cell, stack);
    }
    return STATUS_OK;
}

/* Of the two cells at a side, one has it as a border at most. */
static bool is_border(const Layout *layout, const BorderSide *border, SideLabel label) {
    const int *region = border->region;
    if (region[LEFT] == region[RIGHT])
        return label.boundary != NONE && label.start == border->node[0];
    if (layout_precedence(layout, region) != 0)
        return layout_precedence(layout, region) > 0;
    const int rise = layout_fluid(layout, region[LEFT]) - layout_fluid(layout, region[RIGHT]);
    return rise != 0 ? rise > 0 : region[LEFT] > region[RIGHT];
}

static Status collect_borders(Tracer *tracer) {
    Mesh *mesh = tracer->mesh;
    const int corners = cell_corners(mesh->shape);
    for (int k = 0; k < corners * mesh->cell_count; k++) {
        const int other = mesh->neighbour[k];
        BorderSide border = {.region = {mesh->cell_region[k / corners],
                                        other == NONE ? NONE : mesh->cell_region[other]},
                             .next = NONE,
                             .previous = NONE};
        mesh_side_nodes(mesh, k / corners, k % corners, border.node);
        SideLabel label = tracer->labels->sides[border.node[1]];
        if (label.boundary == NONE && other == NONE) {
            label.boundary = mesh->layout.guessed_boundary = tracer->labels->spare;
            mesh->layout.guessed_edge_count++;
        }
        if (!is_border(&mesh->layout, &border, label))
            continue;
        const Vec2 at = mesh->x[border.node[1]];
        if (label.boundary == NONE)
            return FAIL(tracer->error, STATUS_BAD_INPUT,
                        "the %s at (%g, %g) has no name; put its curve in a Physical "
                        "Curve(\"name\")%s",
                        other == NONE ? "boundary" : "interface", at.x, at.y,
                        other == NONE ? ", or if it lies within the fluid, make the surfaces on "
                                        "its two sides share it"
                                      : "");
        border.boundary = label.boundary;
        if (!RESERVE(tracer->scratch, tracer->borders, tracer->capacity, tracer->count + 1))
            return FAIL_MEMORY(tracer->error);
        tracer->borders[tracer->count++] = border;
    }
    return STATUS_OK;
}

static Vec2 heading(const Mesh *mesh, const BorderSide *border, double z) {
    double value[3];
    double slope[3];
    edge_basis(z, value, slope);
    return combine(3, slope, border->node, mesh->x);
}

static double angle_between(Vec2 a, Vec2 b) {
    return fabs(atan2(vec_cross(a, b), vec_dot(a, b)));
}

/* Link borders that are alike and meet where no third does. */
static Status link_borders(const Tracer *tracer) {
    const Mesh *mesh = tracer->mesh;
    int *degree = NEW(tracer->scratch, int, mesh->node_count);
    int *leaving = new_indices(tracer->scratch, mesh->node_count);
    if (!degree || !leaving)
        return FAIL_MEMORY(tracer->error);
    for (int k = 0; k < tracer->count; k++) {
        const int *node = tracer->borders[k].node;
        degree[node[0]]++;
        degree[node[2]]++;
        leaving[node[0]] = k;
    }
    for (int k = 0; k < tracer->count; k++) {
        BorderSide *border = &tracer->borders[k];
        const int end = border->node[2];
        BorderSide *next =
            degree[end] == 2 && leaving[end] != NONE ? &tracer->borders[leaving[end]] : NULL;
        if (!next || next->boundary != border->boundary ||
            next->region[LEFT] != border->region[LEFT] ||
            next->region[RIGHT] != border->region[RIGHT])
            continue;
        border->next = leaving[end];
        next->previous = k;
        next->turn = angle_between(heading(mesh, border, 1), heading(mesh, next, 0));
    }
    return STATUS_OK;
}

/* The most that a border turns within itself or, gently, at the start of `beside`. */
static double gentle_turn(const Tracer *tracer, const BorderSide *border, int beside) {
    const double within =
        angle_between(heading(tracer->mesh, border, 0), heading(tracer->mesh, border, 1));
    const double turn = beside == NONE ? 0 : tracer->borders[beside].turn;
    return fmax(within / SUDDEN_TURN, turn > SHARP_TURN ? 0 : turn);
}

static void unlink_kinks(const Tracer *tracer) {
    for (BorderSide *border = tracer->borders; border < tracer->borders + tracer->count; border++) {
        if (border->previous == NONE)
            continue;
        BorderSide *before = &tracer->borders[border->previous];
        const double nearby = fmax(gentle_turn(tracer, before, border->previous),
                                   gentle_turn(tracer, border, border->next));
        if (border->turn > fmin(SHARP_TURN, NO_TURN + SUDDEN_TURN * nearby))
            border->previous = before->next = NONE;
    }
}

static bool lie_on_chord(const Vec2 *points, int last) {
    const Vec2 along = vec_unit(vec_sub(points[last], points[0]));
    const double tolerance =
        box_tolerance(box_add((Box){points[0], points[0]}, points[last]), STRAIGHT);
    for (int k = 0; k <= last; k++)
        if (!(fabs(vec_cross(along, vec_sub(points[k], points[0]))) <= tolerance))
            return false;
    return true;
}

/* Make the curve of a piece from its edges, and place their nodes on it. */
static void shape_piece(Mesh *mesh, Piece *piece, Edge *edges, int count, Vec2 *points) {
    const int last = 2 * count;
    for (int k = 0; k < 3 * count; k++)
        points[2 * (k / 3) + k % 3] = mesh->x[edges[k / 3].node[k % 3]];
    const bool straight = lie_on_chord(points, last);
    piece->curve = straight ? curve_line(&mesh->arena, points[0], points[last])
                            : curve_of_edges(&mesh->arena, points, count, piece->curve.closed);
    piece->s[1] = straight ? 1 : count;
    for (int k = 0; k < 3 * count; k++) {
        const int place = 2 * (k / 3) + k % 3;
        edges[k / 3].s[k % 3] = straight ? vec_distance(points[0], points[place]) /
                                               vec_distance(points[0], points[last])
                                         : place / 2.0;
    }
}

/* Its corners are nodes until they are gathered. */
static void add_piece(const Tracer *tracer, int start, Vec2 *points) {
    Mesh *mesh = tracer->mesh;
    const BorderSide *first = &tracer->borders[start];
    const int index = mesh->layout.piece_count++;
    Edge *edges = mesh->edges + mesh->edge_count;
    int count = 0;
    for (int k = start; k != NONE && !tracer->borders[k].is_placed; k = tracer->borders[k].next) {
        const int *node = tracer->borders[k].node;
        edges[count++] = (Edge){.node = {node[0], node[1], node[2]}, .piece = index};
        tracer->borders[k].is_placed = true;
    }
    mesh->edge_count += count;
    mesh->first_edge[index + 1] = mesh->edge_count;
    mesh->layout.pieces[index] = (Piece){.curve.closed = first->previous != NONE,
                                         .corner = {first->node[0], edges[count - 1].node[2]},
                                         .region = {first->region[LEFT], first->region[RIGHT]},
                                         .boundary = first->boundary,
                                         .owner = NONE,
                                         .origin = index};
    shape_piece(mesh, &mesh->layout.pieces[index], edges, count, points);
}

Status mesh_trace_borders(Arena *scratch, Mesh *mesh, const MeshLabels *labels, Error *error) {
    Tracer tracer = {.scratch = scratch, .error = error, .mesh = mesh, .labels = labels};
    TRY(find_regions(&tracer));
    TRY(collect_borders(&tracer));
    TRY(link_borders(&tracer));
    unlink_kinks(&tracer);
    Vec2 *points = NEW(scratch, Vec2, 2 * tracer.count + 1);
    mesh->edges = NEW(&mesh->arena, Edge, tracer.count);
    mesh->first_edge = NEW(&mesh->arena, int, tracer.count + 1);
    mesh->layout.pieces = NEW(&mesh->arena, Piece, tracer.count);
    if (!points || mesh->arena.failed)
        return FAIL_MEMORY(error);
    for (int k = 0; k < tracer.count; k++)
        if (tracer.borders[k].previous == NONE)
            add_piece(&tracer, k, points);
    for (int k = 0; k < tracer.count; k++) /* smooth loops are left */
        if (!tracer.borders[k].is_placed)
            add_piece(&tracer, k, points);
    layout_gather_corners(&mesh->arena, &mesh->layout, mesh->x, mesh->node_count);
    return mesh->arena.failed ? FAIL_MEMORY(error) : STATUS_OK;
}
