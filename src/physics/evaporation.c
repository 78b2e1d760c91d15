#include "physics/evaporation.h"

double evaporation_factor(const Model *model, const Edge *edge, int side) {
    const Condition *surface = model_condition(model, model_edge_index(model, edge));
    const int source =
        edge_has_flow_beyond(model->mesh, edge) &&
                mesh_fluid(model->mesh, edge->cell[RIGHT]) == surface->evaporating_fluid
            ? RIGHT
            : LEFT;
    const double from = model_density(model, edge->cell[source]),
                 to = model_density(model, edge->cell[side]);
    return (source == LEFT ? 1 : -1) * (from == to ? 1 : from / to);
}

Dual evaporation_crossing(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                          int side) {
    const Model *model = evaluation->model;
    const Expr *speed = model_condition(model, model_edge_index(model, edge))->evaporation;
    return speed ? evaporation_factor(model, edge, side) * evaluate_dual(evaluation, speed, at) : 0;
}

const Condition *body_evaporation(const Model *model, int body) {
    const Layout *layout = &model->mesh->layout;
    for (int p = 0; p < layout->piece_count && model->bodies.body[body].cell != NONE; p++) {
        const Condition *condition = piece_condition(model->problem, &layout->pieces[p]);
        const int *sides = model->bodies.of_piece[p];
        if (condition->evaporation && (sides[LEFT] == body || sides[RIGHT] == body))
            return condition;
    }
    return NULL;
}

static Status check_edge(const Model *model, const Edge *edge, Error *error) {
    const Expr *speed = model_condition(model, model_edge_index(model, edge))->evaporation;
    const bool jumps = edge_has_flow_beyond(model->mesh, edge);
    const double left = model_density(model, edge->cell[LEFT]),
                 right = model_density(model, edge->cell[RIGHT]);
    if (jumps && (left > 0) != (right > 0))
        return FAIL_AT(
            error, expr_source(speed),
            "the densities decide how much the fluid expands as it evaporates; give both "
            "fluids one above 0, or make the vapour still");
    if (model->bodies.body[model->bodies.of_cell[edge->cell[LEFT]]].sealed &&
        !(jumps && left == right))
        return FAIL_AT(
            error, expr_source(speed),
            "evaporation changes the volume of the fluids, but the domain is closed; give "
            "it an outlet, or a bubble of gas to take that up");
    for (int k = 0; k < 3 && jumps; k += 2)
        if (model->surfaces.role[edge->node[k]] == NODE_JUNCTION)
            return FAIL_AT(error, expr_source(speed),
                           "the velocity cannot jump at the junction at (%g, %g), where three "
                           "surfaces meet; make the vapour still",
                           model->mesh->x[edge->node[k]].x, model->mesh->x[edge->node[k]].y);
    return STATUS_OK;
}

Status evaporation_split_velocities(Arena *arena, Model *model, Error *error) {
    const Mesh *mesh = model->mesh;
    int *beyond = NULL;
    for (int e = 0; e < mesh->edge_count; e++) {
        const Edge *edge = &mesh->edges[e];
        if (model_condition(model, e)->evaporation)
            TRY(check_edge(model, edge, error));
        if (!edge_has_velocity_jump(model, edge))
            continue;
        beyond = beyond ? beyond : new_indices(arena, mesh->node_count);
        for (int k = 0; k < 3 && beyond; k++)
            beyond[edge->node[k]] = model->bodies.of_cell[edge->cell[RIGHT]];
    }
    if (beyond)
        space_split_velocities(arena, &model->space, beyond, model->bodies.of_cell);
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}

void evaporation_impose(const Model *model, double *state) {
    const Space *space = &model->space;
    const Dirichlet *dirichlet = &model->dirichlet;
    for (int node = 0; node < model->mesh->node_count && space->split_of_node; node++) {
        if (space->split_of_node[node] == NONE)
            continue;
        Vec2 *jump = (Vec2 *)&state[space_dof(space, model->problem->jump_field, node)];
        const int freedom = node_freedom(dirichlet, node);
        if (freedom < 2) {
            const Vec2 free = dirichlet->list[dirichlet->of_node[node]].direction;
            *jump = vec_scale(freedom * vec_dot(*jump, free), free);
        }
        state_velocity(state)[space->split_of_node[node]] =
            vec_add(state_velocity(state)[node], *jump);
    }
}
