#include "physics/hysteresis.h"

#include "fem/sample.h"
#include "physics/contact_angle.h"
#include "physics/edge_variables.h"
#include "physics/global_unknowns.h"

/* A line that has gone the wrong way by less than this share of the domain's width has not moved.
 */
static const double rounding = 1e-13;

/* A mesh that is not symmetric makes a body at rest drift at less than this capillary number. */
static const double spurious_drift = 1e-5;

static const End *ends_end(const Model *model) {
    return model->surfaces.ends + model->surfaces.end_count;
}

static const int *bodies_beside(const Model *model, const End *end) {
    return model->bodies.of_piece[model->mesh->edges[end->edge].piece];
}

static bool borders(const Model *model, const End *end, int body) {
    return bodies_beside(model, end)[LEFT] == body || bodies_beside(model, end)[RIGHT] == body;
}

bool hysteresis_is_present(const Model *model) {
    for (const End *end = model->surfaces.ends; end < ends_end(model); end++)
        if (end_has_hysteresis(end))
            return true;
    return false;
}

bool hysteresis_holds_body(const Model *model, int body) {
    for (const End *end = model->surfaces.ends; end < ends_end(model); end++)
        if (end_holds(end) && borders(model, end, body))
            return true;
    return false;
}

bool hysteresis_holds_cluster(const Model *model, int cluster) {
    for (const End *end = model->surfaces.ends; end < ends_end(model); end++)
        if (end_holds(end) && model->cluster[bodies_beside(model, end)[LEFT]] == cluster)
            return true;
    return false;
}

bool hysteresis_lets_slide(const Model *model, int body) {
    bool advances = false, recedes = false;
    for (const End *end = model->surfaces.ends; end < ends_end(model); end++)
        if (end_has_hysteresis(end) && borders(model, end, body)) {
            advances |= end->line.motion == LINE_ADVANCES;
            recedes |= end->line.motion == LINE_RECEDES;
        }
    return advances && recedes && !hysteresis_holds_body(model, body);
}

static const Curve *wall_curve(const Model *model, const End *end) {
    return &edge_piece(model->mesh, &model->mesh->edges[end->wall])->curve;
}

void hysteresis_anchor_line(const Model *model, End *end, const double *state, double t) {
    end->line.anchor = model_position(model, state)[end->node];
    end->line.anchor_s = end_parameter(model->mesh, end, end->line.anchor);
    end->line.anchor_time = t;
}

void hysteresis_anchor(Model *model, const double *state, double t) {
    for (End *end = model->surfaces.ends; end < ends_end(model); end++)
        if (end_has_hysteresis(end))
            hysteresis_anchor_line(model, end, state, t);
}

void hysteresis_hold_all(Model *model) {
    for (End *end = model->surfaces.ends; end < ends_end(model); end++)
        end->line.motion = LINE_HOLDS;
}

/* In time the anchor is a point of the wall, which its velocity carries along its curve, by the
 * midpoint rule. A parameter that draws the wall longer does not stretch it, so then the anchor
 * keeps its place. */
static Vec2 anchor_at(const Model *model, const End *end, const Instant *instant) {
    const LineState *line = &end->line;
    const Curve *curve = wall_curve(model, end);
    if (instant->steady)
        return curve_point(curve, end_parameter(model->mesh, end, line->anchor));
    const Condition *wall = model_condition(model, end->wall);
    const double span = (instant->t - line->anchor_time) / expr_value(model->problem->strouhal);
    double carried = 0;
    for (int pass = 0; pass < 2 && !condition_is_at_rest(wall); pass++) {
        const double s = line->anchor_s + carried / 2;
        const Vec2 along = curve_derivative(curve, s);
        const Vec2 velocity =
            condition_velocity(wall, curve_point(curve, s), (line->anchor_time + instant->t) / 2);
        carried = span * vec_dot(velocity, along) / vec_dot(along, along);
    }
    return curve_point(curve, line->anchor_s + carried);
}

static double last_edge_length(const Model *model, const End *end) {
    const int *node = model->mesh->edges[end->edge].node;
    return vec_distance(model->mesh->x[node[0]], model->mesh->x[node[2]]);
}

static double viscosity_beside(const Model *model, const End *end) {
    const int fluid = mesh_fluid(model->mesh, model->mesh->edges[end->edge].cell[LEFT]);
    return fluid_viscosity(&model->problem->fluids[fluid], 0);
}

/* The scale is the stiffness with which the last edge resists a move of its end, or that of the
 * fluid round it, as there may be no tension. */
Dual hysteresis_constraint(Evaluation *evaluation, const End *end, const BoundaryPoint *at) {
    const Model *model = evaluation->model;
    const Dual2 away = dual2(end_away(end));
    const double radius = creal(dual_radius(model->problem->axisymmetric, dual2(end->at)));
    if (evaluation->instant->is_impulse) {
        const Dual2 slip =
            dual2_sub(at->u, evaluate_wall_velocity(evaluation, end->wall, at, !end->side));
        return viscosity_beside(model, end) * radius * dual2_dot(slip, away);
    }
    const Vec2 anchor = anchor_at(model, end, evaluation->instant);
    const double tension =
        evaluate(evaluation, model_condition(model, end->edge)->tension, end->at);
    const double stiffness =
        tension > 0 ? tension / last_edge_length(model, end) : viscosity_beside(model, end);
    return stiffness * radius * dual2_dot(dual2_sub(at->x, dual2(anchor)), away);
}

void hysteresis_place(const Model *model, const Instant *instant, double *state) {
    for (const End *end = model->surfaces.ends; end < ends_end(model); end++)
        if (end_holds(end))
            model_position(model, state)[end->node] = anchor_at(model, end, instant);
}

LineMotion hysteresis_forced_motion(const Model *model, const End *end, const Instant *instant) {
    if (!instant->steady)
        return LINE_HOLDS;
    const Vec2 velocity =
        condition_velocity(model_condition(model, end->wall), end->at, instant->t);
    const double speed = -vec_dot(velocity, end_away(end));
    if (!(fabs(speed) > 1e-9 * vec_length(velocity)))
        return LINE_HOLDS;
    return speed > 0 ? LINE_ADVANCES : LINE_RECEDES;
}

/* The line as the term at its end sees it. */
static BoundaryPoint point_at(const Evaluation *evaluation, const End *end, double *added) {
    const Model *model = evaluation->model;
    const Instant *instant = evaluation->instant;
    const Vec2 x = model_position(model, evaluation->state)[end->node];
    const Vec2 move = vec_sub(x, model_position(model, instant->origin)[end->node]);
    const double rate = expr_value(model->problem->strouhal) * (instant->rate + instant->damping);
    edge_sample_variables(model, evaluation->state, &model->mesh->edges[end->edge], end->side, NULL,
                          added);
    return (BoundaryPoint){.added = added,
                           .x = dual2(x),
                           .mesh_velocity = dual2(vec_scale(rate, move)),
                           .radius = dual_radius(model->problem->axisymmetric, dual2(x)),
                           .length = last_edge_length(model, end)};
}

/* A line is let go if the pull of its advancing or receding angle would move it that way. */
static LineVerdict judge_force(Evaluation *evaluation, const End *end, const double *dof_residual,
                               double tolerance) {
    const Model *model = evaluation->model;
    double added[MAX_ADDED];
    const BoundaryPoint at = point_at(evaluation, end, added);
    const Vec2 free = model->dirichlet.list[model->dirichlet.of_node[end->node]].direction;
    const Vec2 away = vec_scale(copysign(1, vec_dot(free, end_away(end))), free);
    const double scale =
        creal(evaluate_tension(evaluation, model_condition(model, end->edge), &at) * at.radius);
    LineVerdict verdict = {LINE_HOLDS, -INFINITY};
    for (int motion = LINE_RECEDES; motion <= LINE_ADVANCES; motion += 2) {
        const Vec2 residual =
            vec_add(state_velocity(dof_residual)[end->node],
                    dual2_value(contact_pull(evaluation, end, (LineMotion)motion, &at)));
        const double excess = -motion * vec_dot(residual, away) / scale;
        if (excess > verdict.excess)
            verdict = (LineVerdict){excess > tolerance ? (LineMotion)motion : LINE_HOLDS, excess};
    }
    return verdict;
}

/* The speed at which a line would advance if the centroid of its body were not fixed, or 0. */
static double drift_of(Evaluation *evaluation, const End *end) {
    const Model *model = evaluation->model;
    double drift = 0;
    for (const GlobalUnknown *global = model->globals;
         global < model->globals + model->global_count; global++)
        if (global->kind == CENTROID_MULTIPLIER && borders(model, end, global->body) &&
            global_is_active(model, global, evaluation->instant))
            drift += evaluation->state[global->dof] * vec_dot(global->axis, end_away(end));
    const double tension =
        evaluate(evaluation, model_condition(model, end->edge)->tension, end->at);
    return fabs(drift) * viscosity_beside(model, end) > spurious_drift * tension ? drift : 0;
}

static bool goes_wrong_way(Evaluation *evaluation, const End *end) {
    const Model *model = evaluation->model;
    if (evaluation->instant->is_impulse)
        return contact_speed(model, end, evaluation->state, evaluation->instant->t) == 0;
    const double drift = drift_of(evaluation, end);
    if (drift != 0)
        return end->line.motion * drift < 0;
    const Vec2 move = vec_sub(model_position(model, evaluation->state)[end->node],
                              anchor_at(model, end, evaluation->instant));
    return end->line.motion * vec_dot(move, end_away(end)) < -rounding * model->length;
}

LineVerdict hysteresis_judge(Evaluation *evaluation, const End *end, const double *dof_residual,
                             double tolerance) {
    const LineMotion forced = hysteresis_forced_motion(evaluation->model, end, evaluation->instant);
    if (forced != LINE_HOLDS)
        return (LineVerdict){forced, -INFINITY};
    if (end_holds(end))
        return judge_force(evaluation, end, dof_residual, tolerance);
    return (LineVerdict){goes_wrong_way(evaluation, end) ? LINE_HOLDS : end->line.motion,
                         -INFINITY};
}
