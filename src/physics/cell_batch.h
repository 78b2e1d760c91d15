/* What the terms know of the cells that they work on: their fluids, and the case's expressions at
 * their points. Each thread has its own. */
#pragma once

#include "fem/cell_integral.h"
#include "physics/evaluation.h"

enum { CACHED_COEFFICIENTS = 32 };

/* The lanes that have one fluid. */
typedef struct {
    int fluid;
    unsigned mask;
} LaneGroup;

typedef struct {
    Evaluation *evaluation;
    const Batch *batch;
    int fluid[LANES];
    Lanes still; /* 1 without flow, where the density and viscosity are 0; else 0 */
    Lanes density;
    Lanes inertia;             /* the density, times the homotopy's inertia factor */
    Lanes viscosity;           /* at rest */
    Lanes pace_over_viscosity; /* at the shear rate of the evaluation's pace */
    Lanes size;                /* see the model's `cell_size` */
    int group_count;
    LaneGroup groups[LANES];
    bool viscosity_varies; /* in any of them */
    /* An expression is evaluated once at a point, however many directions ask for it. */
    int cached_count, cache_used;
    struct {
        const Expr *expr;
        int first, width; /* in the cache, and for each point */
        unsigned points;  /* a bit for each that is known */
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

/* What an expression has given at a point. */
typedef struct {
    const Expr *expr;
    const char *what; /* names a quantity that must not be negative; else NULL */
    unsigned mask;
    const Lanes *value, *shear_rate; /* the second may be NULL */
} LaneValues;

/* Record a failure for any of them that is unusable. */
void cell_batch_check(CellBatch *self, const CellPoint *point, const LaneValues *values,
                      bool is_positive);

/* 0 or 1 for dx() or dy() of a field, and NONE for any other variable. */
static inline int variable_direction(int variable) {
    return variable < POINT_VARIABLES || variable_role(variable) == FIELD_VALUE
               ? NONE
               : variable_role(variable) == FIELD_DY;
}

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
        else if (variable_direction(variable[k]) != NONE)
            result.change +=
                known[1 + k] *
                gradient_of(p, offset[variable[k]], variable_direction(variable[k])).change;
        else if (offset[variable[k]] != NONE)
            result.change += known[1 + k] * value_of(p, offset[variable[k]]).change;
    return result;
}

/* A coefficient that has a law, or NULL, for each group. `what` is as in LaneValues. */
IN_KERNEL Duals law_at(CellBatch *self, Pointwise p, const Expr *const *laws, Duals shear_rate,
                       const char *what) {
    Duals result = {{0}, {0}};
    for (unsigned g = 0, done = 0; g < (unsigned)self->group_count; g++) {
        if (!laws[g] || (done & self->groups[g].mask))
            continue;
        unsigned mask = 0;
        for (int other = 0; other < self->group_count; other++)
            mask |= laws[other] == laws[g] ? self->groups[other].mask : 0;
        done |= mask;
        const bool varies = expr_uses(laws[g]);
        const Duals own = varies ? expression_at(self, p, laws[g], mask, shear_rate)
                                 : duals_constant(expr_value(laws[g]) + (Lanes){0});
        result = duals_select(mask, own, result);
        if (varies && !p.differentiates)
            cell_batch_check(self, p.point,
                             &(LaneValues){laws[g], what, mask, &result.value, &shear_rate.value},
                             false);
    }
    return result;
}
