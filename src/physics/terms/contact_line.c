/* Integrating the tension by parts leaves a force at each end of a surface. Where the end slides,
 * the direction of that force imposes the contact angle. Where hysteresis holds it, the force is
 * whatever keeps it in place. */
#include "physics/contact_angle.h"
#include "physics/hysteresis.h"
#include "physics/term.h"
#include "physics/wedge.h"

static void add_line(Evaluation *evaluation, const End *end, const BoundaryPoint *at,
                     EndFlux *flux) {
    const Model *model = evaluation->model;
    if (end_holds(end))
        flux->hold += hysteresis_constraint(evaluation, end, at);
    else
        flux->force =
            dual2_step(flux->force, 1, contact_pull(evaluation, end, end->line.motion, at));
    const int fluid = mesh_fluid(model->mesh, model->mesh->edges[end->edge].cell[LEFT]);
    const Dual tension = evaluate_tension(evaluation, model_condition(model, end->edge), at);
    const Wedge wedge = {
        .wall = contact_wall_tangent(end, at),
        .wall_velocity = evaluate_wall_velocity(evaluation, end->wall, at, !end->side),
        .capillary_speed = tension / fluid_viscosity(&model->problem->fluids[fluid], 0),
        .may_roll = edge_bounds_flow(model->mesh, &model->mesh->edges[end->edge]) &&
                    !evaluation->instant->steady};
    flux->flow += wedge_opening_flow(at, end->side, &wedge);
}

const Term contact_line_term = {.end = add_line};
