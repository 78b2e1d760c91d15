/* The physical problem: fluids, forces and boundary conditions. A NULL expression is 0. */
#pragma once

#include "base/axis.h"
#include "geometry/shapes.h"

typedef struct {
    const char *name;
    Expr *density;   /* of parameters */
    Expr *viscosity; /* may use shear_rate */
} Fluid;

/* At rest the stress is 0 whatever the viscosity, so a law that has no value there, such as a power
 * law, may take any. */
static inline double fluid_viscosity(const Fluid *fluid, double shear_rate) {
    const double viscosity = expr_eval(fluid->viscosity, &(ExprPoint){.shear_rate = shear_rate});
    const bool undefined = shear_rate == 0 && (viscosity == 0 || !isfinite(viscosity));
    return undefined ? expr_eval(fluid->viscosity, &(ExprPoint){.shear_rate = 1}) : viscosity;
}

typedef enum {
    CONDITION_NONE,     /* the boundary is hidden, dry, or inside one fluid */
    CONDITION_VELOCITY, /* also no-slip */
    CONDITION_TRACTION, /* also open */
    CONDITION_PRESSURE,
    CONDITION_SLIP,
    CONDITION_SYMMETRY,
    CONDITION_NAVIER_SLIP,
    CONDITION_PERIODIC,
    CONDITION_FREE_SURFACE
} ConditionKind;

/* Expressions may use x, y and t unless a comment says less. */
typedef struct {
    ConditionKind kind;
    Source source;
    const char *summary;    /* as a case would write it */
    Expr *vector[2];        /* velocity, traction, or the velocity of a Navier wall */
    bool free[2];           /* components of a velocity that are not given */
    Expr *pressure;         /* of a pressure boundary, or outside a free surface */
    Expr *slip_length;      /* of parameters */
    int partner;            /* periodic, set on both; otherwise NONE */
    Expr *tension;          /* free surface */
    bool constrains_volume; /* the gas pressure is an unknown */
    Expr *volume;           /* of t; NULL keeps the volume that the hole has */
    Expr **contact_angle;   /* NULL, or for each boundary NULL or degrees, of x, y and t */
} Condition;

/* The velocity that a condition gives, or that of a Navier wall. */
static inline Vec2 condition_velocity(const Condition *condition, Vec2 x, double t) {
    const ExprPoint at = {.x = x.x, .y = x.y, .t = t};
    return (Vec2){expr_eval(condition->vector[0], &at), expr_eval(condition->vector[1], &at)};
}

/* Whether a boundary drags the fluid along with it, or gives its whole velocity. */
static inline bool condition_grips(const Condition *condition) {
    return condition->kind == CONDITION_NAVIER_SLIP ||
           (condition->kind == CONDITION_VELOCITY && !condition->free[0] && !condition->free[1]);
}

/* Whether a boundary may leave it to the flow how much goes through. */
static inline bool condition_is_open(const Condition *condition) {
    return condition->kind == CONDITION_PRESSURE || condition->kind == CONDITION_TRACTION ||
           (condition->kind == CONDITION_VELOCITY && !condition_grips(condition));
}

/* Whether such a boundary has no velocity anywhere, at any time. */
static inline bool condition_is_at_rest(const Condition *condition) {
    for (int c = 0; c < 2; c++)
        if (expr_uses(condition->vector[c]) || expr_value(condition->vector[c]) != 0)
            return false;
    return true;
}

typedef struct {
    Axis axisymmetric;
    bool stabilised; /* the discrete equations have the terms that keep a coarse mesh stable */
    Expr *gravity[2], *strouhal; /* of parameters */
    Expr *body_force[2];         /* per volume, of x, y and t */
    Expr *initial_velocity[2];   /* of x and y */
    int fluid_count;
    Fluid *fluids;
    Condition *conditions; /* for each boundary of the layout */
    bool fixes_pressure;
    ExprPair fixed_at; /* of parameters */
    Expr *fixed_pressure;
    Source fixed_source;
} Problem;

static inline bool problem_has_inertia(const Problem *problem) {
    for (int fluid = 0; fluid < problem->fluid_count; fluid++)
        if (expr_value(problem->fluids[fluid].density) > 0)
            return true;
    return false;
}

static inline bool problem_is_newtonian(const Problem *problem) {
    for (int fluid = 0; fluid < problem->fluid_count; fluid++)
        if (expr_uses(problem->fluids[fluid].viscosity))
            return false;
    return true;
}

static inline const Condition *piece_condition(const Problem *problem, const Piece *piece) {
    static const Condition none = {.kind = CONDITION_NONE};
    return piece->boundary == NONE ? &none : &problem->conditions[piece->boundary];
}

static inline bool piece_is_free(const Problem *problem, const Layout *layout, const Piece *piece) {
    return piece_condition(problem, piece)->kind == CONDITION_FREE_SURFACE &&
           !piece_is_dry(layout, piece);
}
