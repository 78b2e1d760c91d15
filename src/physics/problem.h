/* The physical problem: fluids, forces and boundary conditions. A NULL expression is 0. */
#pragma once

#include "base/axis.h"
#include "geometry/shapes.h"
#include "physics/condition.h"
#include "physics/scalar.h"

typedef struct {
    const char *name;
    Expr *density;   /* of parameters and fields */
    Expr *viscosity; /* may use shear_rate too */
    bool still;      /* it has no flow, and neither of those */
} Fluid;

/* At the typical values of the fields. At rest the stress is 0 whatever the viscosity, so a law
 * that has no value there, such as a power law, may take any. */
static inline double fluid_viscosity(const Fluid *fluid, double shear_rate) {
    const double viscosity = expr_eval(fluid->viscosity, &(ExprPoint){.shear_rate = shear_rate});
    const bool undefined = shear_rate == 0 && (viscosity == 0 || !isfinite(viscosity));
    return undefined ? expr_eval(fluid->viscosity, &(ExprPoint){.shear_rate = 1}) : viscosity;
}

typedef struct {
    const Scope *scope;
    Axis axisymmetric;
    bool stabilised;     /* the discrete equations have the terms that keep a coarse mesh stable */
    Expr *strouhal;      /* of parameters */
    Expr *gravity[2];    /* of t */
    Expr *body_force[2]; /* per volume, of x, y and t */
    Expr *initial_velocity[2]; /* of x and y */
    int field_count;
    const struct Field *const *fields;
    FieldShape *field_shapes;
    int variable_count;   /* of expressions */
    int *variable_offset; /* for each, the component that it stands for, or NONE */
    int scalar_count;
    Scalar *scalars;
    int jump_field, totals_field; /* or NONE: see physics/evaporation.h and physics/totals.h */
    bool reads_gradients_on_edges, scalars_read_shear, seeks_steady_states;
    int fluid_count;

    Fluid *fluids;
    Condition *conditions; /* for each boundary of the layout */
    Expr *
        rolling_angles[2]; /* advancing and receding, of a line that rolls on a wall without slip */

    Expr *drying_angle; /* at which such a line recedes if it evaporates; NULL if it never does */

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

static inline bool problem_has_variable_density(const Problem *problem) {
    for (int fluid = 0; fluid < problem->fluid_count; fluid++)
        if (expr_uses(problem->fluids[fluid].density))
            return true;
    return false;
}

static inline bool problem_is_buoyant(const Problem *problem) {
    return problem_has_variable_density(problem) ||
           ((expr_uses(problem->body_force[0]) | expr_uses(problem->body_force[1])) &
            USES_ANY_FIELD);
}

static inline bool problem_is_newtonian(const Problem *problem) {
    for (int fluid = 0; fluid < problem->fluid_count; fluid++)
        if (expr_uses(problem->fluids[fluid].viscosity) & USES_SHEAR)
            return false;
    return true;
}

static inline int surface_field_count(const Problem *problem, int boundary) {
    int count = 0;
    for (int s = 0; s < problem->scalar_count && boundary != NONE; s++)
        count += problem->scalars[s].on_surfaces && problem->scalars[s].media[boundary].diffusivity;
    return count;
}

extern const ConditionType symmetry_condition;

/* Fluid that has come to the axis has a mirror there, though the case may have drawn none. */
static inline const Condition *piece_condition(const Problem *problem, const Piece *piece) {
    static const Condition none = {0};
    static const Condition axis = {.type = &symmetry_condition,
                                   .fixes = FIXES_NORMAL,
                                   .traits = TRAIT_MIRROR,
                                   .partner = NONE};
    if (piece->boundary != NONE)
        return &problem->conditions[piece->boundary];
    return piece->region[RIGHT] == NONE && problem->axisymmetric ? &axis : &none;
}

static inline bool piece_is_free(const Problem *problem, const Layout *layout, const Piece *piece) {
    return condition_has(piece_condition(problem, piece), TRAIT_SURFACE) &&
           !piece_is_dry(layout, piece);
}

/* A hole is gas if a free surface borders it, and else solid. All regions of a still fluid are
 * alike. */
static inline bool hole_is_gas(const Problem *problem, const Layout *layout, int region) {
    for (int p = 0; p < layout->piece_count && region != NONE; p++) {
        const int beyond = layout->pieces[p].region[RIGHT];
        const bool is_alike =
            beyond == region || (region_is_still(layout, region) &&
                                 layout_fluid(layout, beyond) == layout_fluid(layout, region));
        if (is_alike && piece_is_free(problem, layout, &layout->pieces[p]))
            return true;
    }
    return false;
}

/* Whether a piece is the side of a still solid that goes on from a contact line, toward the
 * outside. */
static inline bool piece_is_exposed(const Problem *problem, const Layout *layout,
                                    const Piece *piece) {
    if (!piece_is_still(layout, piece) || piece->region[RIGHT] != NONE)
        return false;
    for (const Piece *other = layout->pieces; other < layout->pieces + layout->piece_count; other++)
        if (other->region[RIGHT] == NONE && piece_is_free(problem, layout, other) &&
            (other->corner[0] == piece->corner[1] || other->corner[1] == piece->corner[0]))
            return true;
    return false;
}

/* Whether fluid may cross a piece that is no free surface, so that it is no wall. */
static inline bool piece_is_opening(const Problem *problem, const Piece *piece) {
    const Condition *condition = piece_condition(problem, piece);
    return !condition_has(condition, TRAIT_SOLID) &&
           condition_crossing(condition, piece) != CROSSING_NONE;
}

/* A solid, or a line of symmetry. */
static inline bool piece_is_wall(const Problem *problem, const Piece *piece) {
    const Condition *condition = piece_condition(problem, piece);
    return condition->type && !condition_has(condition, TRAIT_SURFACE) &&
           !piece_is_opening(problem, piece);
}

/* Whether the flow decides how much crosses a piece. */
static inline bool piece_is_open(const Problem *problem, const Piece *piece) {
    return condition_crossing(piece_condition(problem, piece), piece) == CROSSING_FREE;
}

static inline bool boundary_is_open(const Problem *problem, const Layout *layout, int boundary) {
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        if (piece->boundary == boundary && piece_has_flow(layout, piece) &&
            piece_is_open(problem, piece))
            return true;
    return false;
}
