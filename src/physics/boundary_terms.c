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

/* A pressure on the edge, less the static head that the state leaves out. */
static void add_pressure(const Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                         Dual pressure, BoundaryFlux *flux) {
    const Model *model = evaluation->model;
    const double jump = model_density_jump(model, edge);
    const Dual head = jump * dual2_dot(dual2(model_static_gravity(model)), at->x);
    flux->force = dual2_step(flux->force, pressure - head, at->normal);
}

static Dual2 evaluate_vector(Evaluation *evaluation, const Condition *condition,
                             const BoundaryPoint *at) {
    return (Dual2){evaluate_dual(evaluation, condition->vector[0], at),
                   evaluate_dual(evaluation, condition->vector[1], at)};
}

/* Navier: traction = -mu (u - U)/length, with mu at the shear rate |u - U|/length. */
static void add_friction(Evaluation *evaluation, const Edge *edge, const Condition *condition,
                         const BoundaryPoint *at, BoundaryFlux *flux) {
    const int fluid = mesh_fluid(evaluation->model->mesh, edge->cell[LEFT]);
    const Dual2 slip = dual2_sub(at->u, evaluate_vector(evaluation, condition, at));
    const Dual along = dual2_dot(slip, at->tangent) * dual_inverse(at->length);
    const Dual shear =
        along / subgrid_slip(evaluation->model, (int)(edge - evaluation->model->mesh->edges));
    const double size = fabs(creal(shear));
    const Dual viscosity = dual(evaluate_viscosity(evaluation, fluid, size),
                                evaluate_viscosity_slope(evaluation, fluid, size) *
                                    copysign(1, creal(shear)) * cimag(shear));
    flux->force = dual2_step(flux->force, viscosity * shear * at->radius, at->tangent);
}

static Dual evaluate_tension(Evaluation *evaluation, const Condition *condition,
                             const BoundaryPoint *at) {
    const Dual tension = evaluate_dual(evaluation, condition->tension, at);
    if (creal(tension) < 0 && evaluation->status == STATUS_OK)
        evaluation->status = FAIL_AT(evaluation->error, expr_source(condition->tension),
                                     "the tension is %g at (%g, %g); it must not be negative",
                                     creal(tension), creal(at->x.x), creal(at->x.y));
    return tension + evaluation->instant->homotopy.extra_tension;
}

static void add_free_surface(Evaluation *evaluation, const Condition *condition,
                             const BoundaryPoint *at, BoundaryFlux *flux) {
    const Dual tension = evaluate_tension(evaluation, condition, at);
    flux->stress = dual2_scale(tension * at->radius * dual_inverse(at->length), at->tangent);
    const Axis axis = evaluation->model->problem->axisymmetric;
    if (axis)
        *(axis == AXIS_X ? &flux->force.y : &flux->force.x) += tension * at->length;
    flux->kinematic = dual2_dot(dual2_sub(at->u, at->mesh_velocity), at->normal);
}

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
    const ConditionKind kind = condition->kind;
    if (kind == CONDITION_TRACTION)
        flux->force =
            dual2_scale(-at->radius * at->length, evaluate_vector(evaluation, condition, at));
    if (kind == CONDITION_TRACTION || kind == CONDITION_VELOCITY)
        add_pressure(evaluation, edge, at, 0, flux);
    if (kind == CONDITION_PRESSURE || kind == CONDITION_FREE_SURFACE)
        add_pressure(evaluation, edge, at, evaluate_dual(evaluation, condition->pressure, at),
                     flux);
    if (evaluation->instant->turning && kind != CONDITION_PRESSURE && kind != CONDITION_TRACTION &&
        model_edge_turns(model, element->edge))
        add_turning_reaction(evaluation, edge, at, flux);
    const double extra_pressure = evaluation->instant->homotopy.extra_pressure;
    if (extra_pressure != 0 && meets_surface(model, edge_piece(model->mesh, edge)))
        flux->force = dual2_step(flux->force, extra_pressure, at->normal);
    if (kind == CONDITION_NAVIER_SLIP)
        add_friction(evaluation, edge, condition, at, flux);
    if (kind == CONDITION_FREE_SURFACE)
        add_free_surface(evaluation, condition, at, flux);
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
    if (wall->kind != CONDITION_NAVIER_SLIP || !(creal(tension) > 0))
        return angle;
    const Dual2 velocity = dual2_sub(at->mesh_velocity, evaluate_vector(evaluation, wall, at));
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
