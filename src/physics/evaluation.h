/* What the terms of one assembly share, and the case's expressions as they see them on edges. */
#pragma once

#include "physics/model.h"

/* An expression that has a value but no finite derivative at a point, as sqrt(x) has at 0. */
typedef struct {
    const Expr *expr; /* NULL if none has been met */
    Vec2 at;
} Singularity;

typedef struct Evaluation {
    const Model *model;
    const Instant *instant;
    const double *state;
    double pace; /* St over the time in which the flow changes much; 0 if it is steady */
    Error *error;
    uint64_t terms;      /* a bit for each that applies */
    Vec2 static_gravity; /* see model_static_gravity */
    Vec2 gravity;        /* the part that the pressure does not absorb */
    double cusp_speed;
    /* Of several faults, that of the lowest cell is kept, whichever thread came first. Edges count
     * as coming after all cells. */
    Status status;
    Singularity singularity;
    int failed_cell, singular_cell;
} Evaluation;

enum { MAX_ADDED = MAX_FIELDS * FIELD_VARIABLES };

/* `what` names a quantity that must not be negative, or is NULL. */
static inline bool value_is_usable(double value, const char *what, bool is_positive) {
    return isfinite(value) && (is_positive ? value > 0 : !what || value >= 0);
}

typedef struct {
    const Expr *expr;
    const char *what;
    bool is_positive;
    double value;
    const ExprPoint *at;
} Refusal;

/* Record an unusable value. This and the next may be called from any thread. */
void evaluation_refuse(Evaluation *self, int cell, const Refusal *refusal);

/* The Jacobian has to go without that derivative, which the run then warns of. */
void evaluation_note_singularity(Evaluation *self, int cell, Singularity singularity);

/* On edges. Each records a failure where the value is unusable. */
double evaluate(Evaluation *self, const Expr *expr,
                Vec2 at); /* with the fields at typical values */
Dual evaluate_dual(Evaluation *self, const Expr *expr, const BoundaryPoint *at);
Dual evaluate_at_line(Evaluation *self, const Expr *expr, const BoundaryPoint *at, Dual line_speed);
Dual2 evaluate_pair(Evaluation *self, Expr *const pair[2], const BoundaryPoint *at);

/* The velocity of the wall on an edge: that of its motion, plus what its condition gives. */
Dual2 evaluate_wall_velocity(Evaluation *self, int edge, const BoundaryPoint *at, double z);
Dual evaluate_not_negative(Evaluation *self, const Expr *expr, const char *what,
                           const BoundaryPoint *at);
Dual evaluate_tension(Evaluation *self, const Condition *surface, const BoundaryPoint *at);

/* Of the fluid on an edge's left. The shear rate may have either sign. */
Dual evaluate_viscosity(Evaluation *self, const Edge *edge, const BoundaryPoint *at,
                        Dual shear_rate);

/* A pressure from beyond the edge, less the static head that the state leaves out. */
void add_pressure(const Evaluation *self, const Edge *edge, const BoundaryPoint *at, Dual pressure,
                  BoundaryFlux *flux);
