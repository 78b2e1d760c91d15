/* The terms on edges. Each adds minus the traction on the fluid to the momentum equation.
 *
 * On a free surface with tension sigma and outside pressure P,
 *     (u - St dx/dt).n = 0,    tau.n = -P n + div_s (sigma (I - n n)).
 * The tension is integrated by parts (Ruschak 1980), so no curvature is computed, and the contact
 * angle enters as the direction of the force at an end. */
#include "fem/sample.h"
#include "physics/backflow.h"
#include "physics/cusp.h"
#include "physics/global_unknowns.h"
#include "physics/homotopy.h"
#include "physics/subgrid.h"

/* The work of a rigid-body multiplier against a flow is that flow's mean velocity along the axis,
 * or its circulation. */
static Dual2 rigid_body_load(const GlobalUnknown *global, const BoundaryPoint *at) {
    if (global->axis.x == 0 && global->axis.y == 0)
        return at->tangent;
    return dual2_scale(dual2_dot(dual2(global->axis), dual2_sub(at->x, dual2(global->reference))),
                       at->normal);
}

/* A body's volume and centroid are measured whole. Their equations take from here only how they
 * change, with the volume that the surface sweeps. */
static void add_global(const Evaluation *evaluation, const GlobalUnknown *global, double sign,
                       int k, const BoundaryPoint *at, BoundaryFlux *flux) {
    const Dual swept = dual(0, sign * vec_dot(dual2_change(at->x), dual2_value(at->normal)));
    const double *centre =
        body_dofs(evaluation->model, evaluation->state, global->body) + DOF_CENTROID;
    switch (global->kind) {
    case GAS_PRESSURE:
        flux->force = dual2_step(flux->force, at->global[k], at->normal);
        flux->global[k] = dual2_dot(at->u, at->normal);
        break;
    case VOLUME_MULTIPLIER:
        flux->kinematic -= sign * at->global[k] * at->radius * at->length;
        flux->global[k] = swept;
        break;
    case CENTROID_MULTIPLIER:
        flux->kinematic -= at->global[k] * dual2_dot(dual2(global->axis), at->normal);
        flux->global[k] = swept * vec_dot(global->axis, vec_sub(dual2_value(at->x),
                                                                (Vec2){centre[0], centre[1]}));
        break;
    case RIGID_BODY_MULTIPLIER:
        flux->force = dual2_step(flux->force, at->global[k], rigid_body_load(global, at));
        flux->global[k] = dual2_dot(at->u, rigid_body_load(global, at));
        break;
    }
}

/* The wall bears the pressure along its normal, however that turns. The constraints keep their
 * directions within a Jacobian, so the change of the wall's reaction is added to it, but not to the
 * residual.
 */
static void add_turning_reaction(const Evaluation *evaluation, const Edge *edge,
                                 const BoundaryPoint *at, BoundaryFlux *flux) {
    const Space *space = &evaluation->model->space;
    const Vec2 middle = cell_side_local(space->element.shape, edge->side[LEFT], 0.5);
    const double pressure = sample_local(space, evaluation->state, edge->cell[LEFT], middle).p;
    flux->force = dual2_step(flux->force, dual(0, pressure), dual2(dual2_change(at->normal)));
}

/* A free surface, or a boundary that one slides on, such as the outlet of a film. */
static bool meets_surface(const Model *model, const Piece *piece) {
    const unsigned char *role = model->surfaces.role;
    const int *corner_node = model->mesh->corner_node;
    return piece_is_free(model->problem, &model->mesh->layout, piece) ||
           role[corner_node[piece->corner[0]]] == NODE_MOVES ||
           role[corner_node[piece->corner[1]]] == NODE_MOVES;
}

static void boundary_flux(void *data, const BoundaryElement *element, const BoundaryPoint *at,
                          BoundaryFlux *flux) {
    Evaluation *evaluation = data;
    const Model *model = evaluation->model;
    const Edge *edge = &model->mesh->edges[element->edge];
    const Condition *condition = model_condition(model, element->edge);
    if (condition_has_flux(condition))
        condition->type->flux(evaluation, condition, edge, at, flux);
    if (evaluation->instant->turning && condition->fixes != FIXES_NOTHING &&
        condition->fixes != FIXES_TANGENT && model_edge_turns(model, element->edge))
        add_turning_reaction(evaluation, edge, at, flux);
    const double extra_pressure = evaluation->instant->homotopy.extra_pressure;
    if (extra_pressure != 0 && meets_surface(model, edge_piece(model->mesh, edge)))
        flux->force = dual2_step(flux->force, extra_pressure, at->normal);
    flux->regularisation =
        dual2_scale(-evaluation->cusp_speed * at->radius * dual_inverse(at->length), at->tangent);
    const PieceGlobals *list = &model->piece_globals[edge->piece];
    for (int k = 0; k < list->count; k++)
        if (global_is_active(model, list->global[k], evaluation->instant))
            add_global(evaluation, list->global[k], list->sign[k], k, at, flux);
    backflow_add(model, evaluation->instant, element->edge, at, flux);
}

static Dual end_angle(Evaluation *evaluation, const End *end, const BoundaryPoint *at, Dual2 away,
                      Dual tension) {
    const Condition *wall = model_condition(evaluation->model, end->wall);
    const Dual angle =
        end->angle ? homotopy_angle(&evaluation->instant->homotopy,
                                    evaluate_dual(evaluation, end->angle, at) * (M_PI / 180))
                   : M_PI / 2;
    if (!wall->slip_length || !(creal(tension) > 0))
        return angle;
    const Dual2 velocity =
        dual2_sub(at->mesh_velocity, evaluate_pair(evaluation, wall->velocity, at));
    return subgrid_angle(evaluation->model, end, angle,
                         dual2_dot(velocity, away) * dual_inverse(tension));
}

/* The surface beyond the end would pull along sin(angle) n + cos(angle) t, where n is the wall's
 * outward normal and t leads along it away from the fluid. Both turn as the end slides. */
static EndFlux end_flux(void *data, int index, const BoundaryPoint *at) {
    Evaluation *evaluation = data;
    const End *end = &evaluation->model->surfaces.ends[index];
    const Dual turn =
        end->curvature * dual2_dot(dual2_sub(at->x, dual2(end->at)), dual2(end->tangent));
    const Dual2 tangent = dual2_step(dual2(end->tangent), -turn, dual2(vec_right(end->tangent)));
    const Dual2 away = dual2_scale(end->side ? -1 : 1, tangent);
    const Dual tension =
        evaluate_tension(evaluation, model_condition(evaluation->model, end->edge), at);
    const Dual angle = end_angle(evaluation, end, at, away, tension);
    const Dual2 stress =
        dual2_step(dual2_scale(csin(angle), (Dual2){tangent.y, -tangent.x}), ccos(angle), away);
    const Mesh *mesh = evaluation->model->mesh;
    const Fluid *fluid =
        &evaluation->model->problem->fluids[mesh_fluid(mesh, mesh->edges[end->edge].cell[LEFT])];
    return (EndFlux){
        dual2_scale(-tension * at->radius, stress),
        wedge_opening_flow(at, end->side, tangent, tension / fluid_viscosity(fluid, 0))};
}

BoundaryTerms boundary_terms(Evaluation *evaluation) {
    evaluation->cusp_speed = cusps_speed(evaluation->model, evaluation->instant);
    backflow_update_guards(evaluation->model, evaluation->state);
    return (BoundaryTerms){evaluation, boundary_flux, end_flux};
}
