/* The case's law gives the angle at the scale of the slip length, from the line's place and speed.
 * physics/subgrid.c then carries it to the scale of the cells. */
#include "physics/contact_angle.h"

#include "physics/edge_variables.h"
#include "physics/homotopy.h"
#include "physics/subgrid.h"

Dual2 contact_wall_tangent(const End *end, const BoundaryPoint *at) {
    const Dual turn =
        end->curvature * dual2_dot(dual2_sub(at->x, dual2(end->at)), dual2(end->tangent));
    return dual2_step(dual2(end->tangent), -turn, dual2(vec_right(end->tangent)));
}

/* Each law of a hysteresis is for speeds of its own sign. */
static Dual one_way(const End *end, LineMotion motion, Dual speed) {
    return end->receding && motion * creal(speed) < 0 ? 0 : speed;
}

/* A homotopy widens the range of a hysteresis, so that it lets go no line that would hold. */
static Dual ease(const Homotopy *homotopy, const End *end, LineMotion motion, Dual angle) {
    const Dual eased = homotopy_angle(homotopy, angle);
    const bool narrows = end->receding && motion * creal(eased - angle) < 0;
    return narrows ? homotopy_angle(&(Homotopy){0}, angle) : eased;
}

static Dual end_angle(Evaluation *evaluation, const End *end, LineMotion motion,
                      const BoundaryPoint *at, Dual2 away, Dual tension) {
    const Condition *wall = model_condition(evaluation->model, end->wall);
    const Expr *law = end_law(end, motion);
    const bool has_subgrid = wall->slip_length && creal(tension) > 0;
    Dual speed = 0, angle = M_PI / 2;
    if (has_subgrid || (expr_uses(law) & USES_LINE_SPEED)) {
        const Dual2 own = evaluate_wall_velocity(evaluation, end->wall, at, !end->side);
        speed = one_way(end, motion, dual2_dot(dual2_sub(at->mesh_velocity, own), away));
    }
    if (law)
        angle = ease(&evaluation->instant->homotopy, end, motion,
                     evaluate_at_line(evaluation, law, at, speed) * (M_PI / 180));
    return has_subgrid ? subgrid_angle(evaluation->model, end, angle, speed * dual_inverse(tension))
                       : angle;
}

/* The surface beyond the end would pull along sin(angle) n + cos(angle) t, where n is the wall's
 * outward normal and t leads along it away from the fluid. */
Dual2 contact_pull(Evaluation *evaluation, const End *end, LineMotion motion,
                   const BoundaryPoint *at) {
    const Dual2 tangent = contact_wall_tangent(end, at);
    const Dual2 away = dual2_scale(end->side ? -1 : 1, tangent);
    const Dual tension =
        evaluate_tension(evaluation, model_condition(evaluation->model, end->edge), at);
    const Dual angle = end_angle(evaluation, end, motion, at, away, tension);
    const Dual2 direction =
        dual2_step(dual2_scale(csin(angle), (Dual2){tangent.y, -tangent.x}), ccos(angle), away);
    return dual2_scale(-tension * at->radius, direction);
}

double contact_speed(const Model *model, const End *end, const double *state, double t) {
    const Vec2 own = vec_add(condition_velocity(model_condition(model, end->wall),
                                                model_position(model, state)[end->node], t),
                             model_wall_velocity(model, end->wall, end->side ? 0 : 2));
    const double speed = vec_dot(vec_sub(state_velocity(state)[end->node], own), end_away(end));
    return end_holds(end) ? 0 : creal(one_way(end, end->line.motion, speed));
}

double contact_given_angle(const Model *model, const End *end, const double *state, double t) {
    const Expr *law = end_law(end, end->line.motion);
    return law ? end_eval(model, state, end, law, t, contact_speed(model, end, state, t)) : 90;
}

Status contact_check_order(const Expr *advancing, const Expr *receding, Vec2 at, double t,
                           Error *error) {
    const double most = angle_law(advancing, at, t, 0), least = angle_law(receding, at, t, 0);
    if (!receding || !(least > most + 1e-9))
        return STATUS_OK;
    if (!((expr_uses(advancing) | expr_uses(receding)) & (USES_POSITION | USES_TIME)))
        return FAIL_AT(error, expr_source(receding),
                       "the receding angle, %g, is above the advancing one, %g; swap them, or "
                       "lower this one",
                       least, most);
    return FAIL_AT(error, expr_source(receding),
                   "the receding angle, %g, is above the advancing one, %g, at (%g, %g) at t = %g; "
                   "keep it below, as with min(%s, %s)",
                   least, most, at.x, at.y, t, expr_text(receding), expr_text(advancing));
}
