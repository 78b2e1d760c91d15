/* The cells' residual at a node is the traction on the fluid, weighted by the node's shape
 * function. Its sum over a boundary converges twice as fast as an integral of the stress (Giles et
 * al. 1997). The functions at the boundary's ends reach onto its neighbours, whose share is taken
 * off again. The share of a free surface is known exactly, and leaves the pull of its contact line
 * in the force. */
#include "simulation/monitors/force.h"

#include "fem/sample.h"
#include "physics/assembly.h"
#include "physics/edge_variables.h"

/* tau.n on an edge's left, with the pressure as the state holds it. n may have any length. */
static Vec2 traction(const Model *model, const double *state, const Edge *edge, double z,
                     Vec2 normal) {
    const int cell = edge->cell[LEFT];
    const CellSample at = sample_local(&model->space, state, cell,
                                       cell_side_local(model->mesh->shape, edge->side[LEFT], z));
    const Fluid *fluid = &model->problem->fluids[mesh_fluid(model->mesh, cell)];
    const double rate = sample_shear_rate(&at);
    const double viscosity = rate > 0 ? edge_eval(model, state, edge, z, fluid->viscosity,
                                                  (ExprPoint){.shear_rate = rate})
                                      : 0;
    const Vec2 along = vec_step(vec_scale(normal.x, at.du_dx), normal.y, at.du_dy);
    const Vec2 transposed = {vec_dot(at.du_dx, normal), vec_dot(at.du_dy, normal)};
    return vec_step(vec_scale(-at.p, normal), viscosity, vec_add(along, transposed));
}

static bool is_surface(const Model *model, const Edge *edge) {
    return condition_has(piece_condition(model->problem, edge_piece(model->mesh, edge)),
                         TRAIT_SURFACE);
}

/* Add the terms of the other free surfaces to the residuals, without the forces at their ends. */
static Status add_surfaces(System *system, int boundary, Error *error) {
    const Model *model = &system->model;
    Evaluation evaluation = assembly_begin(model, &system->instant, newest_state(system), 0, error);
    const BoundaryTerms terms = assembly_boundary_terms(&evaluation);
    const Trajectory path = {evaluation.state, evaluation.state, 0};
    for (int i = 0; i < model->boundary_element_count; i++) {
        BoundaryElement element = model->boundary_elements[i];
        const Edge *edge = &model->mesh->edges[element.edge];
        element.end[0] = element.end[1] = NONE;
        if (is_surface(model, edge) && edge_piece(model->mesh, edge)->boundary != boundary)
            integrate_boundary_element(&model->space, &terms, &path, &element,
                                       system->numbering.constraints, system->dof_residual, NULL,
                                       0);
    }
    return evaluation.status;
}

/* What an edge adds to the force besides the residuals: the static head if it is on the boundary,
 * and otherwise its own share of the residuals of the boundary's nodes. */
static Vec2 edge_correction(const System *system, const Edge *edge, bool on_boundary,
                            const bool *counted) {
    const Model *model = &system->model;
    const double *state = newest_state(system);
    Vec2 sum = {0, 0};
    for (int q = 0; q < EDGE_POINTS; q++) {
        const EdgeSample at =
            sample_edge(edge->node, model_position(model, state), edge_abscissa[q]);
        const Vec2 normal =
            vec_scale(edge_weight[q] * space_girth(&model->space, at.x), vec_right(at.tangent));
        const double share =
            counted[edge->node[0]] * at.value[0] + counted[edge->node[2]] * at.value[2];
        if (on_boundary)
            sum = vec_step(sum,
                           model_head(model, edge->cell[LEFT], at.x) -
                               model_head(model, edge->cell[RIGHT], at.x),
                           normal);
        else if (share != 0 && edge_bounds_flow(model->mesh, edge) && !is_surface(model, edge))
            sum = vec_step(sum, share, traction(model, state, edge, edge_abscissa[q], normal));
    }
    return sum;
}

static Status sum_force(System *system, int boundary, bool *counted, Vec2 *sum, Error *error) {
    const Mesh *mesh = system->mesh;
    const Edge *end = mesh->edges + mesh->edge_count;
    for (const Edge *edge = mesh->edges; edge < end; edge++)
        for (int k = 0;
             k < 3 && edge_has_flow(mesh, edge) && edge_piece(mesh, edge)->boundary == boundary;
             k++)
            counted[edge->node[k]] = true;
    TRY(system_reactions(system, newest_state(system), counted, error));
    TRY(add_surfaces(system, boundary, error));
    const double turn = model_full_turn(&system->model);
    for (int node = 0; node < mesh->node_count; node++)
        if (counted[node])
            *sum = vec_step(*sum, -turn, state_velocity(system->dof_residual)[node]);
    for (const Edge *edge = mesh->edges; edge < end; edge++)
        *sum =
            vec_add(*sum, edge_correction(system, edge,
                                          edge_piece(mesh, edge)->boundary == boundary, counted));
    return STATUS_OK;
}

Status force_measure(System *system, int boundary, int component, double *force, Error *error) {
    Arena arena = {0};
    bool *counted = NEW(&arena, bool, system->mesh->node_count);
    Vec2 sum = {0, 0};
    const Status status =
        counted ? sum_force(system, boundary, counted, &sum, error) : FAIL_MEMORY(error);
    arena_release(&arena);
    *force = component == 0 ? sum.x : sum.y;
    return status;
}
