#include "physics/evaluation.h"

#include "physics/edge_variables.h"

#include <limits.h>
#include <stdio.h>

enum { ON_EDGE = INT_MAX };

static bool comes_first(Evaluation *self, int cell) {
    const bool first = self->status == STATUS_OK || cell < self->failed_cell;
    self->failed_cell = first ? cell : self->failed_cell;
    return first;
}

/* As in "c = 1, dx(T) = 2". */
static void list_fields(const Problem *problem, const Refusal *refusal, char *text, size_t size) {
    static const char *const opening[FIELD_VARIABLES] = {"", "dx(", "dy(", "flux("};
    const int *variables = NULL;
    const int count = expr_variables(refusal->expr, &variables);
    size_t used = 0;
    for (int k = 0; k < count && used < size; k++) {
        if (variables[k] < POINT_VARIABLES)
            continue;
        const FieldVariable role = variable_role(variables[k]);
        used += (size_t)snprintf(text + used, size - used, "%s%s%s%s = %g", used ? ", " : "",
                                 opening[role], problem->scalars[variable_field(variables[k])].name,
                                 role == FIELD_VALUE ? "" : ")",
                                 refusal->at->added[variables[k] - POINT_VARIABLES]);
    }
}

/* An iteration may have overshot, so a shorter step may yet succeed. */
static Status refuse_law_of_fields(const Evaluation *self, const Refusal *refusal) {
    char fields[200] = "";
    list_fields(self->model->problem, refusal, fields, sizeof fields);
    error_set_at(self->error, expr_source(refusal->expr),
                 "the %s is %g at (%g, %g), where %s; it must be %s, so give a law that stays so "
                 "at all values that the fields reach",
                 refusal->what ? refusal->what : "value", refusal->value, refusal->at->x,
                 refusal->at->y, fields,
                 refusal->is_positive ? "positive and finite"
                 : refusal->what      ? "finite and not negative"
                                      : "finite");
    return STATUS_RETRY;
}

static Status refuse(const Evaluation *self, const Refusal *refusal) {
    const Source *source = expr_source(refusal->expr);
    if ((expr_uses(refusal->expr) & USES_ANY_FIELD) && refusal->at->added)
        return refuse_law_of_fields(self, refusal);
    if (refusal->is_positive)
        return FAIL_AT(self->error, source,
                       "the %s is %g at shear_rate = %g; it must be positive and finite at "
                       "every rate, as (1e-12 + shear_rate^2)^((n - 1)/2) is",
                       refusal->what, refusal->value, refusal->at->shear_rate);
    TRY(expr_eval_finite(refusal->expr, refusal->at, &(double){0}, self->error));
    return FAIL_AT(self->error, source, "the %s is %g at (%g, %g); it must not be negative",
                   refusal->what ? refusal->what : "value", refusal->value, refusal->at->x,
                   refusal->at->y);
}

void evaluation_refuse(Evaluation *self, int cell, const Refusal *refusal) {
#pragma omp critical(menisk_fault)
    if (comes_first(self, cell))
        self->status = refuse(self, refusal);
}

void evaluation_note_singularity(Evaluation *self, int cell, Singularity singularity) {
#pragma omp critical(menisk_fault)
    if (!self->singularity.expr || cell < self->singular_cell) {
        self->singularity = singularity;
        self->singular_cell = cell;
    }
}

/* An expression on an edge, with the variables that only some have. */
typedef struct {
    const Expr *expr;
    const char *what;
    bool is_positive;
    Dual line_speed, shear_rate;
} Law;

static double value_at(Evaluation *self, const Law *law, const ExprPoint *point) {
    const double value = expr_eval(law->expr, point);
    if (!value_is_usable(value, law->what, law->is_positive))
        evaluation_refuse(self, ON_EDGE,
                          &(Refusal){law->expr, law->what, law->is_positive, value, point});
    return value;
}

static Dual variable_at(Evaluation *self, const Law *law, const BoundaryPoint *at, int variable) {
    switch (variable) {
    case VARIABLE_S:
        return law->line_speed;
    case VARIABLE_SHEAR_RATE:
        return law->shear_rate;
    case VARIABLE_U:
        return at->u.x;
    case VARIABLE_V:
        return at->u.y;
    case VARIABLE_NX:
        return at->tangent.y * dual_inverse(at->length);
    case VARIABLE_NY:
        return -at->tangent.x * dual_inverse(at->length);
    default:
        return variable >= POINT_VARIABLES && at->element ? edge_variable(self, at, variable) : 0;
    }
}

static Dual evaluate_law(Evaluation *self, const Law *law, const BoundaryPoint *at) {
    const Vec2 x = dual2_value(at->x), dx = dual2_change(at->x);
    const unsigned uses = expr_uses(law->expr);
    ExprPoint point = {.x = x.x, .y = x.y, .t = self->instant->t};
    if (!(uses & ~(unsigned)USES_TIME))
        return value_at(self, law, &point);
    double added[MAX_ADDED], added_change[MAX_ADDED];
    ExprPoint change = {.x = dx.x, .y = dx.y, .added = added_change};
    point.added = at->element ? added : at->added;
    bool changes = (uses & USES_POSITION) && (dx.x != 0 || dx.y != 0);
    const int *variables = NULL;
    for (int k = expr_variables(law->expr, &variables) - 1; k >= 0; k--) {
        const int v = variables[k];
        if (v <= VARIABLE_T)
            continue;
        const Dual own = variable_at(self, law, at, v);
        *(v < POINT_VARIABLES ? expr_point_variable(&point, v) : &added[v - POINT_VARIABLES]) =
            creal(own);
        *(v < POINT_VARIABLES ? expr_point_variable(&change, v)
                              : &added_change[v - POINT_VARIABLES]) = cimag(own);
        changes |= cimag(own) != 0;
    }
    const double value = value_at(self, law, &point);
    const double slope =
        changes ? expr_derivative(law->expr, &point, &change, creal(at->length)) : 0;
    if (!isfinite(slope) && isfinite(value))
        evaluation_note_singularity(self, ON_EDGE, (Singularity){law->expr, x});
    return dual(value, isfinite(slope) ? slope : 0);
}

double evaluate(Evaluation *self, const Expr *expr, Vec2 at) {
    return value_at(self, &(Law){.expr = expr},
                    &(ExprPoint){.x = at.x, .y = at.y, .t = self->instant->t});
}

Dual evaluate_dual(Evaluation *self, const Expr *expr, const BoundaryPoint *at) {
    return expr ? evaluate_law(self, &(Law){.expr = expr}, at) : 0;
}

Dual evaluate_at_line(Evaluation *self, const Expr *expr, const BoundaryPoint *at,
                      Dual line_speed) {
    return evaluate_law(self, &(Law){.expr = expr, .line_speed = line_speed}, at);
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
    return evaluate_law(self, &(Law){.expr = expr, .what = what}, at);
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
    if (creal(rate) == 0 && (expr_uses(fluid->viscosity) & USES_SHEAR)) {
        const double at_rest = fluid_viscosity(fluid, 0); /* which a power law does not give */
        if (at_rest > 0 && isfinite(at_rest))
            return at_rest;
    }

    return evaluate_law(self, &(Law){fluid->viscosity, "viscosity", true, 0, rate}, at);
}

void add_pressure(const Evaluation *self, const Edge *edge, const BoundaryPoint *at, Dual pressure,
                  BoundaryFlux *flux) {
    const double jump = model_density_jump(self->model, edge);
    const Dual head = jump * dual2_dot(dual2(self->static_gravity), at->x);
    flux->force = dual2_step(flux->force, pressure - head, at->normal);
}
