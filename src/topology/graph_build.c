#include "topology/graph_build.h"

#include "mesh/remeshing/retrace.h"
#include "physics/gas.h"

/* A bare wall ends at a corner that is within this share of the domain's width. */
static const double same_corner = 1e-6;

static Face face_of_body(const System *system, int b) {
    const Model *model = &system->model;
    const Body *body = &model->bodies.body[b];
    const Region *region = &model->mesh->layout.regions[body->region];
    const double *state = system->history.level[0], measured = model->moments[b].volume;
    const bool is_open_gas = body->cell == NONE && body->open && !body->gas;
    return (Face){.fluid = region->fluid,
                  .still = region->still,
                  .region = body->region,
                  .gas = region->gas,
                  .is_open = body->open && !body->gas,
                  .is_ambient = is_open_gas && body->region == 0,
                  .is_supplied = is_open_gas || body_volume_is_given(body),
                  .volume =
                      body_keeps_volume(body) ? body_dofs(model, state, b)[DOF_VOLUME] : measured,
                  .sibling = NONE,
                  .pressure = body->gas ? gas_law_pressure(model, state, b, measured) : 0,
                  .corrected = system->corrected[b],
                  .id = system->body_id[b],
                  .into = NONE};
}

static void add_faces(Graph *graph, const System *system) {
    const Layout *layout = &system->mesh->layout;
    const int outside = graph_outside(graph);
    graph->faces = NEW(graph->arena, Face, outside + SPARE_FACES);
    if (!graph->faces)
        return;
    graph->face_count = outside + 1;
    model_measure(&system->model, system->history.level[0]);
    for (int b = 0; b < outside; b++)
        graph->faces[b] = face_of_body(system, b);
    graph->faces[outside] = (Face){.fluid = NONE,
                                   .region = NONE,
                                   .is_open = true,
                                   .is_ambient = true,
                                   .is_supplied = true,
                                   .volume = NAN,
                                   .sibling = NONE,
                                   .into = NONE};
    for (int f = 0; f < outside + SPARE_FACES; f++) {
        graph->faces[f].shapes = NEW(graph->arena, bool, layout_drawn_regions(layout));
        graph->faces[f].surfaces = NEW(graph->arena, bool, layout->boundary_count);
    }
}

static LinkKind kind_of(const Graph *graph, const Link *link) {
    const Piece *piece = &link->piece;
    const Condition *condition = link_condition(graph, link);
    if (link->face[LEFT] == link->face[RIGHT])
        return LINK_BORDER;
    if (piece_is_free(graph->model->problem, &graph->model->mesh->layout, piece))
        return LINK_SURFACE;
    if (piece_is_on_axis(graph->model, piece))
        return LINK_AXIS;
    if (!condition->type || condition_has(condition, TRAIT_SURFACE))
        return LINK_UNKNOWN;
    if (condition_has(condition, TRAIT_MIRROR | TRAIT_PERIODIC))
        return condition_has(condition, TRAIT_MIRROR) ? LINK_MIRROR : LINK_PERIOD;
    if (condition_is_solid(condition, piece))
        return LINK_SOLID;
    return condition_crossing(condition, piece) == CROSSING_FREE ? LINK_OUTLET : LINK_GIVEN;
}

static void add_edges(Graph *graph, Link link) {
    const Piece whole = link.piece;
    for (int k = 0; k < whole.curve.span_count; k++) {
        link.piece.s[0] = k;
        link.piece.s[1] = k + 1;
        link.piece.corner[0] = k == 0 ? whole.corner[0] : link.piece.corner[1];
        link.piece.corner[1] = k + 1 == whole.curve.span_count
                                   ? whole.corner[1]
                                   : graph_add_corner(graph, curve_point(&whole.curve, k + 1));
        graph_add_link(graph, link);
    }
}

static void add_piece(Graph *graph, const Retraced *outline, int p) {
    const int *bodies = graph->model->bodies.of_piece[outline->former[p]];
    Link link = {
        outline->layout.pieces[p], {bodies[LEFT], bodies[RIGHT]}, .is_traced = outline->traced[p]};
    const Layout *layout = &outline->layout;
    if ((link.is_traced && link.face[LEFT] != NONE && link.face[RIGHT] == NONE) ||
        (link.face[LEFT] == NONE && piece_is_exposed(graph->model->problem, layout, &link.piece)))
        link.face[RIGHT] = graph_outside(graph);
    if (link.face[LEFT] == NONE && link.face[RIGHT] != NONE) {
        piece_reverse(&link.piece);
        link.face[LEFT] = link.face[RIGHT];
        link.face[RIGHT] = NONE;
    }
    link.kind = kind_of(graph, &link);
    if (link.is_traced)
        add_edges(graph, link);
    else
        graph_add_link(graph, link);
}

static int corner_at(Graph *graph, Vec2 at) {
    for (int k = 0; k < graph->corner_count; k++)
        if (vec_distance(graph->corners[k], at) < same_corner * graph->model->length)
            return k;
    return graph_add_corner(graph, at);
}

static void add_bare_walls(Graph *graph, const BareWalls *bare) {
    for (int k = 0; k < bare->count; k++) {
        Link link = {.piece = bare->pieces[k], .face = {graph_outside(graph), NONE}};
        for (int end = 0; end < 2; end++)
            link.piece.corner[end] =
                corner_at(graph, curve_point(&link.piece.curve, link.piece.s[end]));
        link.kind = kind_of(graph, &link);
        graph_add_link(graph, link);
    }
}

Status graph_build(Arena *arena, const System *system, const MeshRules *rules,
                   const Layout *drawing, const bool *endless, Graph *graph, Error *error) {
    const Model *model = &system->model;
    Retraced outline;
    TRY(mesh_retrace(arena, system->mesh, model_position(model, system->history.level[0]), rules,
                     &outline, error));
    *graph = (Graph){.arena = arena,
                     .model = model,
                     .drawing = drawing,
                     .x = outline.x,
                     .last_id = system->last_id};
    add_faces(graph, system);
    for (int k = 0; k < outline.layout.corner_count; k++)
        graph_add_corner(graph, outline.layout.corners[k]);
    const BareWalls bare = bare_walls_find(arena, model, drawing, endless, outline.x);
    add_bare_walls(graph, &bare);
    graph->first_joint = graph->corner_count;
    for (int p = 0; p < outline.layout.piece_count; p++)
        add_piece(graph, &outline, p);
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}
