#include "geometry/values.h"

Status expr_pair_at(const ExprPair *pair, const ExprPoint *at, Vec2 *value, Error *error) {
    TRY(expr_eval_finite(pair->x, at, &value->x, error));
    return expr_eval_finite(pair->y, at, &value->y, error);
}

Status expr_pair_eval(const ExprPair *pair, double s, Vec2 *value, Error *error) {
    return expr_pair_at(pair, &(ExprPoint){.s = s}, value, error);
}

Status expr_count(const Expr *expr, int least, int most, int *count, Error *error) {
    double value = 0;
    TRY(expr_eval_finite(expr, &(ExprPoint){0}, &value, error));
    const double whole = round(value);
    if (fabs(value - whole) > 1e-9 * fabs(whole) || whole < least || whole > most)
        return FAIL_AT(error, expr_source(expr),
                       "this must be a whole number from %d to %d, not %.10g", least, most, value);
    *count = (int)whole;
    return STATUS_OK;
}
