#include "physics/terms.h"

#include "physics/homotopy.h"

static const double difference_step = 1e-5;

double evaluate(Evaluation *evaluation, const Expr *expr, Vec2 at) {
    const ExprPoint point = {.x = at.x, .y = at.y, .t = evaluation->instant->t};
    double value = expr_eval(expr, &point);
    if (!isfinite(value) && evaluation->status == STATUS_OK)
        evaluation->status = expr_eval_finite(expr, &point, &value, evaluation->error);
    return value;
}

double evaluate_viscosity(Evaluation *evaluation, int fluid, double shear_rate) {
    const Expr *expr = evaluation->model->problem->fluids[fluid].viscosity;
    shear_rate = homotopy_shear_rate(&evaluation->instant->homotopy, shear_rate);
    const double viscosity =
        fluid_viscosity(&evaluation->model->problem->fluids[fluid], shear_rate);
    if (viscosity > 0 && isfinite(viscosity))
        return viscosity;
    if (evaluation->status == STATUS_OK)
        evaluation->status =
            FAIL_AT(evaluation->error, expr_source(expr),
                    "the viscosity is %g at shear_rate = %g; it must be positive and finite at "
                    "every rate, as (1e-12 + shear_rate^2)^((n - 1)/2) is",
                    viscosity, shear_rate);
    return NAN;
}

static double difference(const Expr *expr, const ExprPoint *ahead, const ExprPoint *behind,
                         double step) {
    const double slope = (expr_eval(expr, ahead) - expr_eval(expr, behind)) / (2 * step);
    return isfinite(slope) ? slope : 0;
}

double evaluate_slope(Evaluation *evaluation, const Expr *expr, Vec2 at, Vec2 direction,
                      double width) {
    if (!(expr_uses(expr) & USES_POSITION) || (direction.x == 0 && direction.y == 0))
        return 0;
    const double step = difference_step * width / vec_length(direction), t = evaluation->instant->t;
    const Vec2 ahead = vec_step(at, step, direction), behind = vec_step(at, -step, direction);
    return difference(expr, &(ExprPoint){.x = ahead.x, .y = ahead.y, .t = t},
                      &(ExprPoint){.x = behind.x, .y = behind.y, .t = t}, step);
}

double evaluate_viscosity_slope(Evaluation *evaluation, int fluid, double shear_rate) {
    const Expr *expr = evaluation->model->problem->fluids[fluid].viscosity;
    if (!(expr_uses(expr) & USES_SHEAR) || shear_rate == 0)
        return 0;
    const double regularised = homotopy_shear_rate(&evaluation->instant->homotopy, shear_rate);
    const double step = difference_step * regularised;
    return shear_rate / regularised *
           difference(expr, &(ExprPoint){.shear_rate = regularised + step},
                      &(ExprPoint){.shear_rate = regularised - step}, step);
}

Dual evaluate_dual(Evaluation *evaluation, const Expr *expr, const BoundaryPoint *at) {
    const Vec2 x = dual2_value(at->x);
    return dual(evaluate(evaluation, expr, x),
                evaluate_slope(evaluation, expr, x, dual2_change(at->x), creal(at->length)));
}

Dual2 evaluate_pair(Evaluation *evaluation, Expr *const pair[2], const BoundaryPoint *at) {
    return (Dual2){evaluate_dual(evaluation, pair[0], at), evaluate_dual(evaluation, pair[1], at)};
}

Dual evaluate_tension(Evaluation *evaluation, const Condition *surface, const BoundaryPoint *at) {
    const Dual tension = evaluate_dual(evaluation, surface->tension, at);
    if (creal(tension) < 0 && evaluation->status == STATUS_OK)
        evaluation->status = FAIL_AT(evaluation->error, expr_source(surface->tension),
                                     "the tension is %g at (%g, %g); it must not be negative",
                                     creal(tension), creal(at->x.x), creal(at->x.y));
    return tension + evaluation->instant->homotopy.extra_tension;
}

void add_pressure(const Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                  Dual pressure, BoundaryFlux *flux) {
    const Model *model = evaluation->model;
    const double jump = model_density_jump(model, edge);
    const Dual head = jump * dual2_dot(dual2(model_static_gravity(model)), at->x);
    flux->force = dual2_step(flux->force, pressure - head, at->normal);
}
