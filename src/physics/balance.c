#include "physics/balance.h"

#include "fem/sample.h"
#include "physics/evaporation.h"
#include "physics/given_flow.h"
#include "physics/global_unknowns.h"

/* Shares of the flow through the boundaries with a given velocity. A net flow below the first is
 * noise. One below the second is forgiven in a sealed vessel, where it could go nowhere. */
static const double flow_noise = 1e-6, flow_mismatch = 1e-3;

/* The share of the flow at the sliding ends of a body that is left if they cancel. */
static const double cancelled_slope = 1e-2;

typedef struct {
    double out, gross;
    double leverage;       /* the outflow that spread_inflow removes per unit */
    const Source *largest; /* the condition with the most flow through an edge */
    double most;
} Flow;

/* What counts as a flow out of a body. */
typedef enum {
    FLOW_DISPLACED, /* all that the conditions give, with what moving walls push before them */
    FLOW_CROSSING   /* only what crosses the boundaries, and so changes the body's volume */
} FlowKind;

static bool gives_flow(const Model *model, int e, int body, FlowKind kind) {
    const Condition *condition = model_condition(model, e);
    if (model->bodies.of_cell[model->mesh->edges[e].cell[LEFT]] != body)
        return false;
    if (edge_piece(model->mesh, &model->mesh->edges[e])->track && !model->walls_rest &&
        condition_moves_with_wall(condition))
        return kind == FLOW_DISPLACED;
    return condition_has(condition, TRAIT_GIVES_VELOCITY);
}

/* The part of a node's velocity that is not an unknown. */
static Vec2 given_part(const Dirichlet *dirichlet, Vec2 u, int node) {
    if (node_freedom(dirichlet, node) != 1)
        return u;
    const Vec2 free = dirichlet->list[dirichlet->of_node[node]].direction;
    const double fixed_part = vec_cross(free, u);
    return vec_scale(fabs(fixed_part) > 1e-12 * vec_length(u) ? -fixed_part : 0, vec_right(free));
}

static void add_flow(const Model *model, const double *state, int body, FlowKind kind, Flow *flow) {
    const Vec2 *x = model_position(model, state), *u = state_velocity(state);
    const Axis radial = model->problem->axisymmetric;
    for (int e = 0; e < model->mesh->edge_count; e++) {
        const Edge *edge = &model->mesh->edges[e];
        for (int k = 0; k < 3 && gives_flow(model, e, body, kind); k++) {
            const Vec2 boundary =
                kind == FLOW_CROSSING ? model_wall_velocity(model, e, k) : (Vec2){0, 0};
            const Vec2 velocity =
                given_part(&model->dirichlet, vec_sub(u[edge->node[k]], boundary), edge->node[k]);
            if (velocity.x == 0 && velocity.y == 0)
                continue;
            const Vec2 area =
                vec_scale(model_full_turn(model), edge_node_normal(edge, x, k, radial));
            const double out = vec_dot(velocity, area);
            const double gross = vec_length(velocity) * vec_length(area);
            flow->out += out;
            flow->gross += gross;
            flow->leverage += k == 1 ? gross : 0;
            if (fabs(out) >= flow->most) {
                flow->largest = &model_condition(model, e)->source;
                flow->most = fabs(out);
            }
        }
    }
}

/* Turn the middle node of each edge inward by a share of its speed. */
static void spread_inflow(const Model *model, double *state, int body, double share) {
    const Vec2 *x = model_position(model, state);
    for (int e = 0; e < model->mesh->edge_count; e++) {
        const Edge *edge = &model->mesh->edges[e];
        Vec2 *u = &state_velocity(state)[edge->node[1]];
        const double speed = gives_flow(model, e, body, FLOW_DISPLACED)
                                 ? vec_length(given_part(&model->dirichlet, *u, edge->node[1]))
                                 : 0;
        if (speed == 0)
            continue;
        const Vec2 normal = edge_node_normal(edge, x, 1, model->problem->axisymmetric);
        if (vec_length(normal) > 0)
            *u = vec_step(*u, -share * speed, vec_unit(normal));
    }
}

/* In a steady solve, a body that keeps its volume has been balanced on its own. */
static bool shares_balance(const Model *model, const Instant *instant, int body, int group) {
    const Body *self = &model->bodies.body[body];
    return self->group == group && !self->volume_condition &&
           !(instant->steady && body_keeps_volume(self));
}

/* `nodal` is what the nodes let through, `bubbles` what bubbles make room for, and `noise` its
 * rounding. Where the nodes leave doubt, the conditions themselves decide. */
static Status check_sealed(const Model *model, const Instant *instant, const double *state,
                           int group, const Flow *nodal, double bubbles, double noise,
                           Error *error) {
    double out = nodal->out + bubbles;
    if (fabs(out) <= (instant->steady ? 0 : flow_mismatch * nodal->gross) + noise)
        return STATUS_OK;
    GivenFlow given = {0};
    for (int b = group; b < model->bodies.count; b++)
        if (shares_balance(model, instant, b, group))
            given_flow_add(model, model_position(model, state), instant->t, b, &given);
    out = nodal->leverage > 0 ? given.out + bubbles : out;
    if (fabs(out) <= flow_mismatch * given.gross + given.noise + noise)
        return STATUS_OK;
    if (model->walls && !model->walls_rest)
        return FAIL_AT(
            error, nodal->largest,
            "at t = %g the walls and the given flows %s the fluid at a rate of %g, but the domain "
            "is closed; give it an outlet, or a bubble of gas to take that up",
            instant->t, out < 0 ? "compress" : "expand", fabs(out));
    return FAIL_AT(error, nodal->largest,
                   "there is a net %s of %g at t = %g, but the domain is closed; balance the "
                   "flows, or give it an outlet such as outflow",
                   out < 0 ? "inflow" : "outflow", fabs(out), instant->t);
}

/* The given flows must cancel exactly, or what is left is a source at the pinned pressure. */
static Status balance_sealed(const Model *model, const Instant *instant, double *state, int group,
                             Error *error) {
    const Bodies *bodies = &model->bodies;
    Flow flow = {0};
    double bubbles = 0, noise = 0;
    for (int b = group; b < bodies->count; b++) {
        const Body *body = &bodies->body[b];
        if (shares_balance(model, instant, b, group))
            add_flow(model, state, b, FLOW_DISPLACED, &flow);
        if (body->group != group || !body->volume_condition)
            continue;
        bubbles -= body_growth(model, instant, state, b);
        flow.largest = flow.largest ? flow.largest : &body->volume_condition->source;
        noise += 1e-13 * expr_value(model->problem->strouhal) * instant->rate *
                 body_dofs(model, state, b)[DOF_VOLUME];
    }
    TRY(check_sealed(model, instant, state, group, &flow, bubbles, noise, error));
    for (int b = group; b < bodies->count && flow.leverage > 0; b++)
        if (shares_balance(model, instant, b, group))
            spread_inflow(model, state, b, (flow.out + bubbles) / flow.leverage);
    return STATUS_OK;
}

static GivenFlow given_flow(const Model *model, double t, const double *state, int body) {
    GivenFlow given = {0};
    given_flow_add(model, model_position(model, state), t, body, &given);
    return given;
}

static bool is_balanced(const GivenFlow *given) {
    return fabs(given->out) <= given->noise + flow_noise * given->gross;
}

static Status refuse_net_flow(const Model *model, const double *state, int body, double out,
                              Error *error) {
    Flow flow = {0};
    add_flow(model, state, body, FLOW_CROSSING, &flow);
    return FAIL_AT(error, flow.largest,
                   "a net %s of %g changes the volume of a closed body of fluid, so there is no "
                   "steady state; balance the flows, give it an outlet, or use a transient stage",
                   out < 0 ? "inflow" : "outflow", fabs(out));
}

/* In a steady state nothing flows out on balance. If the ends of the surfaces can bring that about,
 * as where a fibre is drawn off at a given speed, that equation takes the place of the volume's.
 * So it does if what is fed in evaporates. Otherwise the conditions must, and the nodes are made to
 * agree with them. */
static Status balance_steady_body(Model *model, double t, double *state, int body, Error *error) {
    const GivenFlow given = given_flow(model, t, state, body);
    const bool ends_decide =
        given.is_adjustable &&
        (!is_balanced(&given) || fabs(given.slope) > cancelled_slope * given.swing +
                                                         flow_noise * given.gross / model->length);
    if (ends_decide || (body_evaporation(model, body) && !is_balanced(&given))) {
        model->bodies.body[body].volume_is_free = true;
        return STATUS_OK;
    }
    if (!is_balanced(&given))
        return refuse_net_flow(model, state, body, given.out, error);
    Flow flow = {0};
    add_flow(model, state, body, FLOW_CROSSING, &flow);
    if (flow.leverage > 0)
        spread_inflow(model, state, body, flow.out / flow.leverage);
    return STATUS_OK;
}

Status balance_conclude(const Model *model, const Instant *instant, double *state, Error *error) {
    for (int b = 0; b < model->bodies.count; b++) {
        const Body *body = &model->bodies.body[b];
        if (instant->steady ? body->volume_is_free
                            : body_keeps_volume(body) && body_evaporation(model, b)) {
            body_dofs(model, state, b)[DOF_VOLUME] = model_measure(model, state)[b].volume;
            continue;
        }
        if (!instant->steady || body->cell == NONE || !body_keeps_volume(body) ||
            instant->rate + instant->damping > 0)
            continue;
        const GivenFlow given = given_flow(model, instant->t, state, b);
        if (!is_balanced(&given))
            return FAIL(error, STATUS_RETRY, "the flows into and out of '%s' differ by %g",
                        body_name(model, b), fabs(given.out));
    }
    return STATUS_OK;
}

/* St dV/dt = -outflow */
static Status balance_body(Model *model, const Instant *instant, double *state, int body,
                           Error *error) {
    model->bodies.body[body].volume_is_free = false;
    if (instant->steady)
        return balance_steady_body(model, instant->t, state, body, error);
    Flow flow = {0};
    add_flow(model, state, body, FLOW_CROSSING, &flow);
    const double out = fabs(flow.out) > flow_noise * flow.gross ? flow.out : 0;
    body_dofs(model, state, body)[DOF_VOLUME] =
        body_dofs(model, instant->origin, body)[DOF_VOLUME] -
        out / (expr_value(model->problem->strouhal) * instant->rate);
    return STATUS_OK;
}

Status balance_given_volumes(const Model *model, double t, double *state, Error *error) {
    for (int b = 0; b < model->bodies.count; b++) {
        const Condition *volume_condition = model->bodies.body[b].volume_condition;
        double *volume = &body_dofs(model, state, b)[DOF_VOLUME];
        if (!volume_condition || !volume_condition->volume)
            continue;
        TRY(expr_eval_finite(volume_condition->volume, &(ExprPoint){.t = t}, volume, error));
        *volume -= body_dofs(model, state, b)[DOF_SHED_VOLUME];
        if (*volume <= 0)
            return FAIL_AT(error, expr_source(volume_condition->volume),
                           "the volume is %g at t = %g; it must be positive", *volume, t);
    }
    return STATUS_OK;
}

Status balance_volumes(Model *model, const Instant *instant, double *state, Error *error) {
    TRY(balance_given_volumes(model, instant->t, state, error));
    for (int b = 0; b < model->bodies.count; b++) {
        const Body *body = &model->bodies.body[b];
        if (body->volume_condition && !body->volume_condition->volume && !instant->steady)
            body_dofs(model, state, b)[DOF_VOLUME] =
                body_dofs(model, instant->origin, b)[DOF_VOLUME];
    }
    for (int b = 0; b < model->bodies.count; b++)
        if (model->bodies.body[b].sealed && model->bodies.body[b].group == b)
            TRY(balance_sealed(model, instant, state, b, error));
    for (int b = 0; b < model->bodies.count; b++)
        if (model->bodies.body[b].cell != NONE && body_keeps_volume(&model->bodies.body[b]))
            TRY(balance_body(model, instant, state, b, error));
    return STATUS_OK;
}
