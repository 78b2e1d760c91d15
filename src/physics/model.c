#include "physics/model.h"

#include "geometry/track.h"
#include "mesh/quality.h"
#include "physics/assembly.h"

#include "physics/conservation.h"
#include "physics/edge_variables.h"
#include "physics/evaporation.h"
#include "physics/global_unknowns.h"
#include "physics/inlets.h"
#include "physics/interior_penalty.h"
#include "physics/outlets.h"
#include "physics/pressure_level.h"
#include "physics/steady_totals.h"
#include "physics/still.h"
#include "physics/subgrid.h"
#include "physics/totals.h"

#include <string.h>

static void find_periods(Model *model) {
    const Mesh *mesh = model->mesh;
    for (int node = 0, found = 0; node < mesh->node_count && found < 2; node++) {
        const Vec2 period = vec_sub(mesh->x[node], mesh->x[mesh->twin[node]]);
        const Vec2 rest =
            vec_step(period, -vec_dot(period, model->periodic[0]), model->periodic[0]);
        if (vec_length(rest) > 1e-6 * vec_length(period))
            model->periodic[found++] = vec_unit(rest);
    }
}

/* The hydraulic diameter, 4 area / perimeter, of the flow or else of the still regions. */
static double typical_length(const Mesh *mesh) {
    Moments sum = {0};
    const bool has_flow = layout_has_flow(&mesh->layout);
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        const Edge *edge = &mesh->edges[mesh->first_edge[p]];
        if (mesh->first_edge[p] < mesh->first_edge[p + 1] &&
            (has_flow ? edge_bounds_flow(mesh, edge) : edge->cell[RIGHT] == NONE))
            moments_add(&sum, LEFT, piece_moments(mesh, mesh->x, p, false));
    }
    return 4 * sum.volume / sum.surface;
}

/* A wall that a contact line is just leaving, or has just reached, counts as no shorter than this
 * share of the domain's width. */
static const double least_wetted_share = 0.1;

static bool has_sliding_line(const Model *model, int boundary) {
    const Surfaces *surfaces = &model->surfaces;
    for (const End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++)
        if (end->kind == END_SLIDING &&
            edge_piece(model->mesh, &model->mesh->edges[end->wall])->boundary == boundary &&
            condition_has(model_condition(model, end->wall), TRAIT_SOLID))
            return true;
    return false;
}

static double shortest_boundary(const Model *model) {
    const Mesh *mesh = model->mesh;
    const Layout *layout = &mesh->layout;
    double shortest = INFINITY;
    for (int boundary = 0; boundary < layout->boundary_count; boundary++) {
        double length = 0;
        for (int p = 0; p < layout->piece_count; p++)
            if (layout->pieces[p].boundary == boundary &&
                piece_has_flow(layout, &layout->pieces[p]))
                length += piece_moments(mesh, mesh->x, p, false).surface;
        if (has_sliding_line(model, boundary))
            length = fmax(length, least_wetted_share * typical_length(mesh));
        shortest = length > 0 ? fmin(shortest, length) : shortest;
    }
    return shortest;
}

bool model_edge_turns(const Model *model, int e) {
    const Edge *edge = &model->mesh->edges[e];
    const unsigned char *role = model->surfaces.role;
    return (role[edge->node[0]] == NODE_MOVES || role[edge->node[2]] == NODE_MOVES) &&
           !model_edge_is_free(model, e) && !edge_piece(model->mesh, edge)->curve.straight &&
           edge_bounds_flow(model->mesh, edge) &&
           !condition_has(model_condition(model, e), TRAIT_PERIODIC);
}

static void list_boundary_elements(Arena *arena, Model *model) {
    const Surfaces *surfaces = &model->surfaces;
    for (int e = 0; e < model->mesh->edge_count; e++) {
        const PieceGlobals *globals = &model->piece_globals[model->mesh->edges[e].piece];
        const uint64_t terms = terms_on_edge(model, e);
        if (!terms)
            continue;
        BoundaryElement element = {.edge = e,
                                   .terms = terms,
                                   .has_node_terms = terms_act_on_nodes(terms),
                                   .global_count = globals->count,
                                   .global_dofs = globals->dof,
                                   .end = {NONE, NONE}};
        for (int side = 0; side < 2; side++)
            element.is_material[side] =
                model_edge_is_free(model, e) &&
                surfaces->role[model->mesh->edges[e].node[side ? 2 : 0]] == NODE_JUNCTION;
        for (int i = 0; i < surfaces->end_count; i++) {
            const End *end = &surfaces->ends[i];
            if (end->edge == e && end->kind == END_SLIDING)
                element.end[end->side] = i;
        }
        outlet_couple(arena, model, &element);
        edge_couple_cells(arena, model, &element);
        model->boundary_elements[model->boundary_element_count++] = element;
    }
}

static Status check_edges(const Model *model, Error *error) {
    for (int e = 0; e < model->mesh->edge_count; e++) {
        const Condition *condition = model_condition(model, e);
        if (edge_has_flow_beyond(model->mesh, &model->mesh->edges[e]) && condition->type &&
            !condition_has(condition, TRAIT_SURFACE))
            return FAIL_AT(error, &condition->source,
                           "this boundary has fluid on both sides; make it a free_surface, or make "
                           "the shape a hole by leaving out its fluid");
    }
    return STATUS_OK;
}

void model_measure_mesh(Model *model) {
    const Mesh *mesh = model->mesh;
    model->feature = fmin(typical_length(mesh), shortest_boundary(model));
    model->largest_cell = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        model->cell_size[cell] =
            sqrt((mesh->shape == CELL_TRIANGLE ? 2 : 1) * fabs(cell_area(mesh, mesh->x, cell)));
        model->largest_cell = fmax(model->largest_cell, model->cell_size[cell]);
    }
    subgrid_find_least_slips(model, model->least_slip);
}

static Status lay_out_fields(Arena *arena, Model *model, Error *error) {
    const Problem *problem = model->problem;
    model->parts = parts_find(arena, problem, model->mesh, &model->surfaces);
    TRY(evaporation_split_velocities(arena, model, error));
    TRY(parts_check(&model->parts, model->mesh, false, error));
    space_lay_out(arena, &model->space, problem->field_count, problem->field_shapes,
                  model->bodies.count, model->parts.count);
    model->dof_count = model->space.dof_count;
    model->conservation = conservation_make(arena, &model->parts);
    model->totals = NEW(arena, Total, model->parts.count);
    steady_totals_find(arena, model);
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}

Status model_make(Arena *arena, const Problem *problem, const Mesh *mesh, MovingWalls *walls,
                  ElementFamily family, Model *model, Error *error) {
    *model =
        (Model){.problem = problem, .mesh = mesh, .walls = walls, .length = typical_length(mesh)};
    TRY(check_edges(model, error));
    model->bodies = bodies_find(arena, problem, mesh);
    model->wrapping = wrapping_find(arena, problem, mesh, &model->bodies);
    model->dirichlet = dirichlet_find(arena, problem, mesh);
    model->space = space_make(arena, mesh, family, problem->axisymmetric, model->bodies.of_cell);

    model->moments = NEW(arena, Moments, model->bodies.count);
    model->boundary_elements = NEW(arena, BoundaryElement, mesh->edge_count);
    model->backflow_guard = NEW(arena, BackflowGuard, mesh->layout.boundary_count);
    model->least_slip = NEW(arena, double, mesh->edge_count);
    model->cell_size = NEW(arena, double, mesh->cell_count);
    if (arena->failed)
        return FAIL_MEMORY(error);

    find_periods(model);
    TRY(surfaces_find(arena, problem, mesh, &model->dirichlet, &model->surfaces, error));
    TRY(lay_out_fields(arena, model, error));
    TRY(still_find(arena, model, error));
    TRY(globals_find(arena, model, error));
    TRY(inlets_find(arena, model, error));
    TRY(outlets_find(arena, model, error));
    list_boundary_elements(arena, model);
    joints_find(arena, model);
    model_measure_mesh(model);
    return level_choose_pins(arena, model, error);
}

void model_fit_walls(const Model *model, Vec2 *x) {
    const Mesh *mesh = model->mesh;
    for (int e = 0; e < mesh->edge_count && mesh->shape == CELL_TRIANGLE; e++) {
        const Edge *edge = &mesh->edges[e];
        const Body *body = &model->bodies.body[model->bodies.of_cell[edge->cell[LEFT]]];
        if (body->enclosed && body->has_surface && !edge_piece(mesh, edge)->curve.straight &&
            !model_edge_is_free(model, e))
            edge_match_volume(mesh, edge, x, model->problem->axisymmetric);
    }
}

void model_rest_state(const Model *model, double *state) {
    memset(state, 0, (size_t)model->dof_count * sizeof *state);
    memcpy(model_position(model, state), model->mesh->x,
           (size_t)model->mesh->node_count * sizeof(Vec2));
    model_fit_walls(model, model_position(model, state));
    const Moments *moments = model_measure(model, state);
    for (int b = 0; b < model->bodies.count; b++) {
        body_dofs(model, state, b)[DOF_VOLUME] = moments[b].volume;
        if (model->bodies.body[b].gas)
            body_dofs(model, state, b)[DOF_DRAWN_VOLUME] = moments[b].volume;
    }
}

void model_scale_body(const Model *model, int body, double factor, const double *from, double *to) {
    const Body *self = &model->bodies.body[body];
    const int dof = self->gas ? DOF_DRAWN_VOLUME : DOF_VOLUME;
    if (self->gas || body_keeps_volume(self))
        body_dofs(model, to, body)[dof] = body_dofs(model, from, body)[dof] * factor;
}

const Moments *model_measure(const Model *model, const double *state) {
    bodies_measure(&model->bodies, model->mesh, model_position(model, state),
                   model->problem->axisymmetric, model->moments);
    wrapping_reunite(&model->wrapping, &model->bodies, model->mesh, model_position(model, state),
                     model->problem->axisymmetric, model->moments);
    return model->moments;
}

double model_density(const Model *model, int cell) {
    return cell == NONE ? 0
                        : expr_value(model->problem->fluids[mesh_fluid(model->mesh, cell)].density);
}

Vec2 model_piece_velocity(const Model *model, const Piece *piece, double s) {
    if (!piece->track || model->walls_rest)
        return (Vec2){0, 0};
    return vec_scale(expr_value(model->problem->strouhal),
                     track_velocity(piece->track, s, model->t));
}

Vec2 model_gravity(const Model *model) {
    const ExprPoint at = {.t = model->t};
    return (Vec2){expr_eval(model->problem->gravity[0], &at),
                  expr_eval(model->problem->gravity[1], &at)};
}

Vec2 model_static_gravity(const Model *model) {
    Vec2 gravity = model_gravity(model);
    for (int k = 0; k < 2; k++)
        gravity = vec_step(gravity, -vec_dot(gravity, model->periodic[k]), model->periodic[k]);
    return gravity;
}

double model_head(const Model *model, int cell, Vec2 at) {
    return model_density(model, cell) * vec_dot(model_static_gravity(model), at);
}

const char *body_name(const Model *model, int b) {
    const Region *region = &model->mesh->layout.regions[model->bodies.body[b].region];
    if (region->name)
        return region->name;
    return region->fluid == NONE ? "the bubble" : model->problem->fluids[region->fluid].name;
}
