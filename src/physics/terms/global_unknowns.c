/* The gas pressures and the Lagrange multipliers of bodies, on the edges that they act through. The
 * rest of their equations is in physics/global_unknowns.c. */
#include "physics/global_unknowns.h"
#include "physics/evaporation.h"
#include "physics/gas.h"
#include "physics/term.h"

/* The work of a rigid-body multiplier against a flow is that flow's mean velocity along the axis,
 * or its circulation. */
static Dual2 rigid_body_load(const GlobalUnknown *global, const BoundaryPoint *at) {
    if (global->axis.x == 0 && global->axis.y == 0)
        return at->tangent;
    return dual2_scale(dual2_dot(dual2(global->axis), dual2_sub(at->x, dual2(global->reference))),
                       at->normal);
}

/* What a body of fluid loses through this part of its surface in a time step. */
static Dual evaporated(Evaluation *evaluation, const Edge *edge, const GlobalUnknown *global,
                       double sign, const BoundaryPoint *at) {
    const Model *model = evaluation->model;
    if (!edge_condition(model->problem, model->mesh, edge)->evaporation ||
        evaluation->instant->steady || model->bodies.body[global->body].cell == NONE)
        return 0;
    return sign * evaporation_crossing(evaluation, edge, at, sign > 0 ? LEFT : RIGHT) * at->radius *
           at->length / (expr_value(model->problem->strouhal) * evaluation->instant->rate);
}

/* A body's volume and centroid are measured whole. Their equations take from here only how they
 * change, with the volume that the surface sweeps. */
static void add_global(Evaluation *evaluation, const Edge *edge, const GlobalUnknown *global,
                       double sign, int k, const BoundaryPoint *at, BoundaryFlux *flux) {
    const Model *model = evaluation->model;
    const Dual swept = dual(0, sign * vec_dot(dual2_change(at->x), dual2_value(at->normal)));
    const double *centre = body_dofs(model, evaluation->state, global->body) + DOF_CENTROID;
    switch (global->kind) {
    case GAS_PRESSURE:
        flux->force = dual2_step(flux->force, at->global[k], at->normal);
        flux->global[k] =
            dual2_dot(at->u, at->normal) -
            evaporation_crossing(evaluation, edge, at, LEFT) * at->radius * at->length;
        break;
    case GAS_LAW:
        flux->force = dual2_step(flux->force, at->global[k], at->normal);
        flux->global[k] = swept * model_full_turn(model) *
                          gas_law_stiffness(model, evaluation->state, global->body,
                                            model->moments[global->body].volume);
        break;
    case VOLUME_MULTIPLIER:
        flux->kinematic -= sign * at->global[k] * at->radius * at->length;
        flux->global[k] = swept + evaporated(evaluation, edge, global, sign, at);
        break;
    case CENTROID_MULTIPLIER:
        flux->kinematic -= at->global[k] * dual2_dot(dual2(global->axis), at->normal);
        flux->drift = dual2_step(flux->drift, -at->global[k], dual2(global->axis));
        flux->global[k] = swept * vec_dot(global->axis, vec_sub(dual2_value(at->x),
                                                                (Vec2){centre[0], centre[1]}));
        break;
    case RIGID_BODY_MULTIPLIER:
        flux->force = dual2_step(flux->force, at->global[k], rigid_body_load(global, at));
        flux->global[k] = dual2_dot(at->u, rigid_body_load(global, at));
        break;
    }
}

static bool acts_on(const Model *model, int edge) {
    return model->piece_globals[model->mesh->edges[edge].piece].count > 0;
}

static void measure_gases(Evaluation *evaluation) {
    const Model *model = evaluation->model;
    bool has_gas = false;
    for (int b = 0; b < model->bodies.count; b++)
        has_gas |= model->bodies.body[b].gas != NULL;
    if (has_gas)
        model_measure(model, evaluation->state);
}

static void add_globals(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                        BoundaryFlux *flux) {
    const PieceGlobals *list = &evaluation->model->piece_globals[edge->piece];
    for (int k = 0; k < list->count; k++)
        if (global_is_active(evaluation->model, list->global[k], evaluation->instant))
            add_global(evaluation, edge, list->global[k], list->sign[k], k, at, flux);
}

const Term global_unknowns_term = {
    .acts_on = acts_on, .prepare = measure_gases, .boundary = add_globals};
