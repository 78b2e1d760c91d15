/* When the streamline-upwind Petrov-Galerkin terms of a scalar act (Brooks and Hughes 1982).
 *
 * They test the equation's whole residual with tau a.grad q, where a is the velocity past the
 * nodes, and so keep the element's order. tau is h/(4 s), for a quadratic cell of size h and a
 * speed s. They fade in with the cell's Peclet number, capacity s h / diffusivity. */
#pragma once

#include "physics/evaluation.h"

/* Galerkin's method begins to oscillate at the first. */
static const double upwind_from = 4, upwind_fully = 12;

static const double upwind_share = 0.25;

/* A flow that crosses less than this share of a cell in a step has no direction worth following,
 * and at rest that would be the direction of rounding. */
static const double least_courant_number = 0.03;

/* That speed, for a cell of unit size. */
static inline double upwind_least_rate(const Evaluation *evaluation) {
    const Instant *instant = evaluation->instant;
    return instant->steady ? 0
                           : least_courant_number *
                                 expr_value(evaluation->model->problem->strouhal) * instant->rate;
}
