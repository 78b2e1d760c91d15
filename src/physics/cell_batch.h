/* What the terms know of the cells that they work on: their fluids, and the case's expressions at
 * their points. Each thread has its own. */
#pragma once

#include "fem/cell_integral.h"
#include "physics/evaluation.h"

enum { CACHED_COEFFICIENTS = 4 };

/* The lanes whose fluid has a viscosity that depends on the flow. */
typedef struct {
    const Fluid *fluid;
    unsigned mask;
} ViscosityLaw;

typedef struct {
    Evaluation *evaluation;
    const Batch *batch;
    int fluid[LANES];
    Lanes density;
    Lanes inertia;             /* the density, times the homotopy's inertia factor */
    Lanes viscosity;           /* at rest */
    Lanes pace_over_viscosity; /* at the shear rate of the evaluation's pace */
    Lanes size;                /* see the model's `cell_size` */
    int law_count;
    ViscosityLaw laws[LANES];
    /* An expression is evaluated once at a point, however many directions ask for it. */
    int cached_count;
    struct {
        const Expr *expr;
        unsigned points; /* a bit for each that is known */
    } cached[CACHED_COEFFICIENTS];
    Lanes *cache;
} CellBatch;

/* The number of Lanes that `cache` must have. */
int cell_batch_cache_size(const Problem *problem);
void cell_batch_init(CellBatch *self, Evaluation *evaluation, Lanes *cache);
void cell_batch_begin(CellBatch *self, const Batch *batch);

static inline unsigned cell_batch_lanes(const CellBatch *self) {
    return (1U << self->batch->count) - 1;
}

/* An expression's values at a point, then its derivatives by its variables if the batch is
 * linearised. Lanes outside the mask are 0. */
const Lanes *cell_batch_evaluate(CellBatch *self, const CellPoint *point, const Expr *expr,
                                 unsigned mask, const Lanes *shear_rate);

/* Record a failure for any of these values that is unusable. */
void cell_batch_check_finite(CellBatch *self, const CellPoint *point, const Expr *expr,
                             const Lanes *value);
void cell_batch_check_viscosity(CellBatch *self, const ViscosityLaw *law, const Lanes *viscosity,
                                const Lanes *shear_rate);

/* An expression of the fields and a shear rate, by the chain rule. */
IN_KERNEL Duals expression_at(CellBatch *self, Pointwise p, const Expr *expr, unsigned mask,
                              Duals shear_rate) {
    const Lanes *known = cell_batch_evaluate(self, p.point, expr, mask, &shear_rate.value);
    const int *variable = NULL, *offset = self->evaluation->model->problem->variable_offset;
    const int count = p.differentiates ? expr_variables(expr, &variable) : 0;
    Duals result = duals_constant(known[0]);
    for (int k = 0; k < count; k++)
        if (variable[k] == VARIABLE_SHEAR_RATE)
            result.change += known[1 + k] * shear_rate.change;
        else if (offset[variable[k]] != NONE)
            result.change += known[1 + k] * value_of(p, offset[variable[k]]).change;
    return result;
}

/* One that does not use the shear rate, and must be finite. */
IN_KERNEL Duals coefficient_at(CellBatch *self, Pointwise p, const Expr *expr) {
    const Duals result = expression_at(self, p, expr, cell_batch_lanes(self), (Duals){{0}, {0}});
    if (!p.differentiates)
        cell_batch_check_finite(self, p.point, expr, &result.value);
    return result;
}
