#include "base/expression/callback.h"

#include "base/expression/program.h"

#include <math.h>

/* Near the cube root of the rounding error, where that error and the truncation error balance. */
static const double RELATIVE_STEP = 1e-5;

double callback_run(const Callback *callback, const ExprPoint *at) {
    ExprPoint offered = {0};
    for (int k = 0; k < callback->variable_count; k++)
        *expr_point_variable(&offered, callback->variables[k]) =
            point_value(at, callback->variables[k]);
    const menisk_point point = expr_public_point(&offered);
    return callback->function(&point, callback->data);
}

static double central_difference(const Callback *callback, ExprPoint at, int variable,
                                 double length) {
    double *moved = expr_point_variable(&at, variable);
    const bool is_position = variable == VARIABLE_X || variable == VARIABLE_Y;
    const double scale = is_position ? length : fabs(*moved);
    const double step = RELATIVE_STEP * (scale == 0 ? 1 : scale);
    const double ahead = *moved + step, behind = *moved - step;
    *moved = ahead;
    const double value_ahead = callback_run(callback, &at);
    *moved = behind;
    return (value_ahead - callback_run(callback, &at)) / (ahead - behind);
}

double callback_derivative(const Callback *callback, const ExprPoint *at,
                           const ExprPoint *direction, double length) {
    double sum = 0;
    for (int k = 0; k < callback->variable_count; k++) {
        const double change = point_value(direction, callback->variables[k]);
        if (change != 0)
            sum += change * central_difference(callback, *at, callback->variables[k], length);
    }
    return sum;
}

void callback_run_lanes(const Callback *callback, const Lanes *const *input, unsigned mask,
                        double length, Lanes *value, Lanes *partial) {
    const int *variables = callback->variables;
    for (int lane = 0; lane < LANES; lane++) {
        const bool wanted = mask >> lane & 1;
        ExprPoint at = {0};
        for (int k = 0; wanted && k < callback->variable_count; k++)
            *expr_point_variable(&at, variables[k]) = (*input[variables[k]])[lane];
        (*value)[lane] = wanted ? callback_run(callback, &at) : 0;
        for (int k = 0; partial && k < callback->variable_count; k++)
            partial[k][lane] = wanted ? central_difference(callback, at, variables[k], length) : 0;
    }
}
