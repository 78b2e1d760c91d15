/* A field that a case adds, such as a temperature or a concentration. In fluids and on surfaces,
 *
 *     capacity (St dc/dt + u.grad c) = div (diffusivity grad c) + source,
 *     capacity (St Dc/Dt + c div_s u) = div_s (diffusivity grad_s c) + source. */
#pragma once

#include "base/expr.h"

/* The coefficients in one fluid, or on one surface. A NULL expression is 0. */
typedef struct {
    Expr *capacity, *source, *initial;
    Expr *diffusivity; /* NULL where the field is not */
} Medium;

/* At most one is given. Without either, nothing diffuses through the boundary. */
typedef struct {
    Expr *value, *flux;
} ScalarCondition;

typedef struct {
    const char *name;
    Source source;
    bool on_surfaces;
    Medium *media;               /* for each fluid, or else for each boundary */
    ScalarCondition *conditions; /* for each boundary; on surfaces they hold at the ends */
    bool flux_is_read;           /* by the equation of some field */
    bool sets_evaporation;       /* by its flux or its gradient */
    bool begins_uniform;
    double least, most; /* of its initial and given values, as sampled at the start */
    double typical;
    int field, offset; /* among the fields of a state, and their components */

    /* Where a value is given, the flux that keeps it is a Lagrange multiplier. That is a field of
     * its own; both are NONE if no value is given. */
    int flux_field, flux_offset;
} Scalar;

static inline bool medium_stores(const Medium *medium) {
    return expr_uses(medium->capacity) || expr_value(medium->capacity) > 0;
}
