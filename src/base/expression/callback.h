/* A user's C function in place of a formula. Its derivatives are central differences. */
#pragma once

#include "base/expr.h"

typedef struct {
    menisk_function function;
    void *data;
    int variable_count;
    int variables[POINT_VARIABLES]; /* those that it is offered; it sees 0 for the others */
} Callback;

/* As expr_eval, expr_derivative and expr_eval_lanes. */
double callback_run(const Callback *callback, const ExprPoint *at);
double callback_derivative(const Callback *callback, const ExprPoint *at,
                           const ExprPoint *direction, double length);
void callback_run_lanes(const Callback *callback, const Lanes *const *input, unsigned mask,
                        double length, Lanes *value, Lanes *partial);
