/* Fluid that enters through an open boundary brings the kinetic energy rho |u|^2 |u.n| / 2, which
 * nothing bounds, so a vortex that crosses an outlet can blow the flow up. The traction
 *
 *     rho min(u.n, 0) u / 2
 *
 * takes that energy out again (Bruneau and Fabrie 1994). It would also turn the pressure of an
 * inlet into a total pressure, so a boundary through which nearly all flow enters is left alone. */
#include "physics/backflow.h"

#include "fem/sample.h"

/* Net inflow over gross flow: the guard is whole below the first, and gone above the second. */
static const double outlet_inflow = 0.5, inlet_inflow = 0.9;

/* Viscosity holds a backflow of this Reynolds number, on the boundary's width, without help. */
static const double harmless_reynolds = 10;

/* A traction that a case spells out is taken as it stands. */
static bool is_open(const Condition *condition) {
    if (condition->kind == CONDITION_TRACTION)
        return !condition->vector[0] && !condition->vector[1];
    return condition->kind == CONDITION_PRESSURE ||
           (condition->kind == CONDITION_VELOCITY && (condition->free[0] || condition->free[1]));
}

typedef struct {
    double net, gross, width;
} Flows;

static void add_flows(const Model *model, const double *state, int piece, Flows *flows) {
    const Mesh *mesh = model->mesh;
    for (const Edge *edge = mesh->edges + mesh->first_edge[piece];
         edge < mesh->edges + mesh->first_edge[piece + 1]; edge++) {
        flows->width += vec_distance(mesh->x[edge->node[0]], mesh->x[edge->node[2]]);
        for (int k = 0; k < 3; k++) {
            const Vec2 normal = edge_node_normal(edge, model_position(model, state), k,
                                                 model->problem->axisymmetric);
            const double inflow = -vec_dot(state_velocity(state)[edge->node[k]], normal);
            flows->net += inflow;
            flows->gross += fabs(inflow);
        }
    }
}

void backflow_survey(const Model *model, const double *state) {
    const Layout *layout = &model->mesh->layout;
    const bool guards = model->problem->stabilised && problem_has_inertia(model->problem);
    for (int boundary = 0; boundary < layout->boundary_count; boundary++) {
        const bool open = guards && is_open(&model->problem->conditions[boundary]);
        Flows flows = {0};
        for (int p = 0; p < layout->piece_count && open; p++)
            if (layout->pieces[p].boundary == boundary)
                add_flows(model, state, p, &flows);
        const double share =
            (inlet_inflow - flows.net / flows.gross) / (inlet_inflow - outlet_inflow);
        model->backflow_guard[boundary] =
            (BackflowGuard){flows.gross > 0 ? fmin(1, fmax(0, share)) : 0, flows.width};
    }
}

/* Where a case gives the velocity across a boundary, what enters is its own choice. */
static bool gives_inflow(const Condition *condition, Vec2 normal) {
    return condition->kind == CONDITION_VELOCITY &&
           !condition->free[fabs(normal.y) > fabs(normal.x)];
}

void backflow_add(const Model *model, const Instant *instant, int edge, const RimPoint *at,
                  RimFlux *flux) {
    const Edge *side = &model->mesh->edges[edge];
    const int boundary = edge_piece(model->mesh, side)->boundary;
    if (boundary == NONE || model->backflow_guard[boundary].share == 0 ||
        gives_inflow(model_condition(model, edge), dual2_value(at->normal)))
        return;
    const BackflowGuard *guard = &model->backflow_guard[boundary];
    const Fluid *fluid = &model->problem->fluids[mesh_fluid(model->mesh, side->cell[LEFT])];
    const double density = (1 - instant->easing.lightness) * expr_value(fluid->density);
    const double harmless = harmless_reynolds * fluid_viscosity(fluid, 0) / guard->width;
    const Dual excess =
        -density * dual2_dot(at->u, at->normal) - harmless * at->radius * at->length;
    if (creal(excess) > 0)
        flux->force = dual2_step(flux->force, guard->share * excess / 2, at->u);
}
