#include "physics/evaluation.h"

#include <limits.h>

enum { ON_EDGE = INT_MAX };

static bool comes_first(Evaluation *self, int cell) {
    const bool first = self->status == STATUS_OK || cell < self->failed_cell;
    self->failed_cell = first ? cell : self->failed_cell;
    return first;
}

void evaluation_refuse_value(Evaluation *self, int cell, const Expr *expr, const ExprPoint *at) {
#pragma omp critical(menisk_fault)
    if (comes_first(self, cell))
        self->status = expr_eval_finite(expr, at, &(double){0}, self->error);
}

void evaluation_refuse_viscosity(Evaluation *self, int cell, const Fluid *fluid, double viscosity,
                                 double shear_rate) {
#pragma omp critical(menisk_fault)
    if (comes_first(self, cell))
        self->status =
            FAIL_AT(self->error, expr_source(fluid->viscosity),
                    "the viscosity is %g at shear_rate = %g; it must be positive and finite at "
                    "every rate, as (1e-12 + shear_rate^2)^((n - 1)/2) is",
                    viscosity, shear_rate);
}

void evaluation_note_singularity(Evaluation *self, int cell, Singularity singularity) {
#pragma omp critical(menisk_fault)
    if (!self->singularity.expr || cell < self->singular_cell) {
        self->singularity = singularity;
        self->singular_cell = cell;
    }
}

static double value_at(Evaluation *self, const Expr *expr, const ExprPoint *point) {
    const double value = expr_eval(expr, point);
    if (!isfinite(value))
        evaluation_refuse_value(self, ON_EDGE, expr, point);
    return value;
}

static double change_along(Evaluation *self, const Expr *expr, const ExprPoint *point,
                           const ExprPoint *direction, const BoundaryPoint *at) {
    const double change = expr_derivative(expr, point, direction, creal(at->length));
    if (isfinite(change))
        return change;
    evaluation_note_singularity(self, ON_EDGE, (Singularity){expr, dual2_value(at->x)});
    return 0;
}

double evaluate(Evaluation *self, const Expr *expr, Vec2 at) {
    return value_at(self, expr, &(ExprPoint){.x = at.x, .y = at.y, .t = self->instant->t});
}

Dual evaluate_dual(Evaluation *self, const Expr *expr, const BoundaryPoint *at) {
    const Vec2 x = dual2_value(at->x), dx = dual2_change(at->x);
    const ExprPoint point = {.x = x.x, .y = x.y, .t = self->instant->t};
    const double value = value_at(self, expr, &point);
    if ((dx.x == 0 && dx.y == 0) || !(expr_uses(expr) & USES_POSITION))
        return value;
    return dual(value, change_along(self, expr, &point, &(ExprPoint){.x = dx.x, .y = dx.y}, at));
}

Dual evaluate_at_line(Evaluation *self, const Expr *expr, const BoundaryPoint *at,
                      Dual line_speed) {
    if (!(expr_uses(expr) & USES_LINE_SPEED))
        return evaluate_dual(self, expr, at);
    const Vec2 x = dual2_value(at->x), dx = dual2_change(at->x);
    const ExprPoint point = {.x = x.x, .y = x.y, .t = self->instant->t, .s = creal(line_speed)};
    const ExprPoint change = {.x = dx.x, .y = dx.y, .s = cimag(line_speed)};
    return dual(value_at(self, expr, &point), change_along(self, expr, &point, &change, at));
}

Dual2 evaluate_pair(Evaluation *self, Expr *const pair[2], const BoundaryPoint *at) {
    return (Dual2){evaluate_dual(self, pair[0], at), evaluate_dual(self, pair[1], at)};
}

Dual2 evaluate_wall_velocity(Evaluation *self, int edge, const BoundaryPoint *at, double z) {
    Dual2 velocity = evaluate_pair(self, model_condition(self->model, edge)->velocity, at);
    double value[3], slope[3];
    edge_basis(z, value, slope);
    for (int k = 0; k < 3 && self->model->walls; k++)
        velocity = dual2_step(velocity, value[k], dual2(model_wall_velocity(self->model, edge, k)));
    return velocity;
}

Dual evaluate_not_negative(Evaluation *self, const Expr *expr, const char *what,
                           const BoundaryPoint *at) {
    const Dual value = evaluate_dual(self, expr, at);
    if (creal(value) < 0 && comes_first(self, ON_EDGE))
        self->status = FAIL_AT(self->error, expr_source(expr),
                               "the %s is %g at (%g, %g); it must not be negative", what,
                               creal(value), creal(at->x.x), creal(at->x.y));
    return value;
}

Dual evaluate_tension(Evaluation *self, const Condition *surface, const BoundaryPoint *at) {
    return evaluate_not_negative(self, surface->tension, "tension", at) +
           self->instant->homotopy.extra_tension;
}

Dual evaluate_viscosity(Evaluation *self, const Edge *edge, const BoundaryPoint *at,
                        Dual shear_rate) {
    const Fluid *fluid =
        &self->model->problem->fluids[mesh_fluid(self->model->mesh, edge->cell[LEFT])];
    const double least = self->instant->homotopy.least_shear;
    const Dual rate = dual_sqrt(shear_rate * shear_rate + least * least);
    const double viscosity = fluid_viscosity(fluid, creal(rate));
    if (!(viscosity > 0 && isfinite(viscosity)))
        evaluation_refuse_viscosity(self, ON_EDGE, fluid, viscosity, creal(rate));
    if (cimag(rate) == 0 || !expr_uses(fluid->viscosity))
        return viscosity;
    return dual(viscosity,
                change_along(self, fluid->viscosity, &(ExprPoint){.shear_rate = creal(rate)},
                             &(ExprPoint){.shear_rate = cimag(rate)}, at));
}

void add_pressure(const Evaluation *self, const Edge *edge, const BoundaryPoint *at, Dual pressure,
                  BoundaryFlux *flux) {
    const double jump = model_density_jump(self->model, edge);
    const Dual head = jump * dual2_dot(dual2(self->static_gravity), at->x);
    flux->force = dual2_step(flux->force, pressure - head, at->normal);
}
