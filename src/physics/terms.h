/* The pointwise terms of the equations, in cells and on edges. */
#pragma once

#include "fem/cell_integral.h"
#include "physics/model.h"

/* What the terms of one assembly share. */
typedef struct Evaluation {
    const Model *model;
    const Instant *instant;
    const double *state;
    Status status; /* of the first expression with an unusable value */
    Error *error;
    double pace; /* St over the time in which the flow changes much; 0 if it is steady */
    double cusp_speed;
} Evaluation;

CellTerms navier_stokes_terms(Evaluation *evaluation);
BoundaryTerms boundary_terms(Evaluation *evaluation);

/* Each records a failure and returns NaN where the value is unusable. */
double evaluate(Evaluation *evaluation, const Expr *expr, Vec2 at);
double evaluate_viscosity(Evaluation *evaluation, int fluid, double shear_rate);

/* The derivatives of users' expressions are central differences. `width` is a length over which
 * the expression is smooth. */
double evaluate_slope(Evaluation *evaluation, const Expr *expr, Vec2 at, Vec2 direction,
                      double width);
double evaluate_viscosity_slope(Evaluation *evaluation, int fluid, double shear_rate);
Dual evaluate_dual(Evaluation *evaluation, const Expr *expr, const BoundaryPoint *at);
Dual2 evaluate_pair(Evaluation *evaluation, Expr *const pair[2], const BoundaryPoint *at);
Dual evaluate_tension(Evaluation *evaluation, const Condition *surface, const BoundaryPoint *at);

/* A pressure from beyond the edge, less the static head that the state leaves out. */
void add_pressure(const Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                  Dual pressure, BoundaryFlux *flux);
