/* Integrating the tension by parts leaves a force at each end of a surface. Where the end slides,
 * the direction of that force imposes the contact angle. */
#include "physics/homotopy.h"
#include "physics/subgrid.h"
#include "physics/term.h"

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
        dual2_sub(at->mesh_velocity, evaluate_wall_velocity(evaluation, end->wall, at, !end->side));
    return subgrid_angle(evaluation->model, end, angle,
                         dual2_dot(velocity, away) * dual_inverse(tension));
}

/* The surface beyond the end would pull along sin(angle) n + cos(angle) t, where n is the wall's
 * outward normal and t leads along it away from the fluid. Both turn as the end slides. */
static void add_pull(Evaluation *evaluation, const End *end, const BoundaryPoint *at,
                     EndFlux *flux) {
    const Dual turn =
        end->curvature * dual2_dot(dual2_sub(at->x, dual2(end->at)), dual2(end->tangent));
    const Dual2 tangent = dual2_step(dual2(end->tangent), -turn, dual2(vec_right(end->tangent)));
    const Dual2 away = dual2_scale(end->side ? -1 : 1, tangent);
    const Dual tension =
        evaluate_tension(evaluation, model_condition(evaluation->model, end->edge), at);
    const Dual angle = end_angle(evaluation, end, at, away, tension);
    const Dual2 direction =
        dual2_step(dual2_scale(csin(angle), (Dual2){tangent.y, -tangent.x}), ccos(angle), away);
    const Mesh *mesh = evaluation->model->mesh;
    const Fluid *fluid =
        &evaluation->model->problem->fluids[mesh_fluid(mesh, mesh->edges[end->edge].cell[LEFT])];
    flux->force = dual2_step(flux->force, -tension * at->radius, direction);
    flux->flow += wedge_opening_flow(at, end->side, tangent, tension / fluid_viscosity(fluid, 0));
}

const Term contact_line_term = {.end = add_pull};
