/* Points and counts that a case gives as expressions. */
#pragma once

#include "base/expr.h"
#include "base/vec2.h"

typedef struct {
    Expr *x, *y;
} ExprPair;

/* A value that is not finite is bad input. The second is for t = 0. */
Status expr_pair_at(const ExprPair *pair, const ExprPoint *at, Vec2 *value, Error *error);
Status expr_pair_eval(const ExprPair *pair, double s, Vec2 *value, Error *error);

/* A value that is not a whole number within the limits is bad input. */
Status expr_count(const Expr *expr, int least, int most, int *count, Error *error);
