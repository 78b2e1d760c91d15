/* Fluid that enters through an open boundary brings the kinetic energy rho |u|^2 |u.n| / 2, which
 * nothing bounds, so a vortex that crosses an outlet can blow the flow up. The traction
 *
 *     rho min(u.n, 0) u / 2
 *
 * takes that energy out again (Bruneau and Fabrie 1994). It would also turn the pressure of an
 * inlet into a total pressure, so a boundary through which nearly all flow enters is left alone. */
#include "physics/terms/backflow.h"

#include "fem/sample.h"
#include "physics/term.h"

/* Net inflow over gross flow: the guard is whole below the first, and gone above the second. */
static const double outlet_inflow = 0.5, inlet_inflow = 0.9;

/* Viscosity holds a backflow of this Reynolds number, on the boundary's width, without help. */
static const double harmless_reynolds = 10;

/* The inflow at an inlet is a jet if its peak is this many times that of developed flow, at a
 * Reynolds number and a share rho u^2 of the range of pressures at which it can feed itself. */
static const double jet_excess = 1.1, jet_reynolds = 100, jet_head = 0.2;

typedef struct {
    double net, gross, width;
    double area, fastest; /* inflow, where it is fastest */
    int fastest_cell;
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
            flows->area += vec_length(normal);
            if (k == 1 && inflow > flows->fastest * vec_length(normal)) {
                flows->fastest = inflow / vec_length(normal);
                flows->fastest_cell = edge->cell[LEFT];
            }
        }
    }
}

static bool is_guarded(const Model *model, const Piece *piece) {
    const Problem *problem = model->problem;
    return piece_has_flow(&model->mesh->layout, piece) &&
           condition_has(piece_condition(problem, piece), TRAIT_GUARDS_BACKFLOW) &&
           piece_is_open(problem, piece);
}

/* Zeros unless the boundary is open. */
static Flows flows_through(const Model *model, const double *state, int boundary) {
    const Layout *layout = &model->mesh->layout;
    Flows flows = {0};
    for (int p = 0; p < layout->piece_count; p++)
        if (layout->pieces[p].boundary == boundary && is_guarded(model, &layout->pieces[p]))
            add_flows(model, state, p, &flows);
    return flows;
}

static bool applies(const Evaluation *evaluation) {
    return evaluation->model->problem->stabilised &&
           problem_has_inertia(evaluation->model->problem);
}

static bool acts_on(const Model *model, int edge) {
    return is_guarded(model, edge_piece(model->mesh, &model->mesh->edges[edge]));
}

static void update_guards(Evaluation *evaluation) {
    const Model *model = evaluation->model;
    for (int boundary = 0; boundary < model->mesh->layout.boundary_count; boundary++) {
        const Flows flows = flows_through(model, evaluation->state, boundary);
        const double share =
            (inlet_inflow - flows.net / flows.gross) / (inlet_inflow - outlet_inflow);
        model->backflow_guard[boundary] =
            (BackflowGuard){flows.gross > 0 ? fmin(1, fmax(0, share)) : 0, flows.width};
    }
}

static void add_guard(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                      BoundaryFlux *flux) {
    const Model *model = evaluation->model;
    const BackflowGuard *guard = &model->backflow_guard[edge_piece(model->mesh, edge)->boundary];
    if (guard->share == 0)
        return;
    const Fluid *fluid = &model->problem->fluids[mesh_fluid(model->mesh, edge->cell[LEFT])];
    const double density =
        inertia_factor(&evaluation->instant->homotopy) * expr_value(fluid->density);
    const double harmless = harmless_reynolds * fluid_viscosity(fluid, 0) / guard->width;
    const Dual excess =
        -density * dual2_dot(at->u, at->normal) - harmless * at->radius * at->length;
    if (creal(excess) > 0)
        flux->force = dual2_step(flux->force, guard->share * excess / 2, at->u);
}

const Term backflow_term = {
    .applies = applies, .acts_on = acts_on, .prepare = update_guards, .boundary = add_guard};

static bool is_jet(const Model *model, const double *state, const Flows *flows) {
    const double developed_peak = model->problem->axisymmetric ? 2 : 1.5;
    if (!(flows->net > outlet_inflow * flows->gross) ||
        flows->fastest < jet_excess * developed_peak * flows->net / flows->area)
        return false;
    const Fluid *fluid = &model->problem->fluids[mesh_fluid(model->mesh, flows->fastest_cell)];
    const double momentum = expr_value(fluid->density) * flows->fastest;
    const double *p = state_pressure(&model->space, state);
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < model->space.pressure_count; i++) {
        low = fmin(low, p[i]);
        high = fmax(high, p[i]);
    }
    return momentum * flows->width > jet_reynolds * fluid_viscosity(fluid, 0) &&
           momentum * flows->fastest > jet_head * (high - low);
}

int backflow_find_jet(const Model *model, const double *state) {
    for (int boundary = 0; boundary < model->mesh->layout.boundary_count; boundary++) {
        const Flows flows = flows_through(model, state, boundary);
        if (!condition_has(&model->problem->conditions[boundary], TRAIT_GIVES_VELOCITY) &&
            is_jet(model, state, &flows))
            return boundary;
    }
    return NONE;
}
