/* An expression is refused with a message, or has the same value and derivatives at one point as in
 * lanes. */
#include "base/arena.h"
#include "base/expr.h"
#include "base/waveform.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { VARIABLES = POINT_VARIABLES + 1, EVERYTHING = (2 * USES_COLUMNS - 1) | USES_FIELDS };

static void require(bool condition) {
    if (!condition)
        abort();
}

static bool same(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

static void check_lane(const Expr *expr, const Lanes *inputs, int lane, const Lanes *value,
                       const Lanes *partial) {
    ExprPoint at = {.added = &(double){inputs[POINT_VARIABLES][lane]}};
    for (int k = 0; k < POINT_VARIABLES; k++)
        *expr_point_variable(&at, k) = inputs[k][lane];
    Error error;
    double alone = 0;
    (void)expr_eval_finite(expr, &at, &alone, &error);
    require(same(alone, (*value)[lane]));
    const int *variables = NULL;
    for (int k = expr_variables(expr, &variables) - 1; k >= 0; k--) {
        ExprPoint direction = {.added = &(double){variables[k] == POINT_VARIABLES}};
        if (variables[k] < POINT_VARIABLES)
            *expr_point_variable(&direction, variables[k]) = 1;
        require(same(expr_derivative(expr, &at, &direction, 1), partial[k][lane]));
    }
}

static void evaluate(const Expr *expr) {
    static const double samples[] = {0, 1, -2, 0.3, -0.0, 1e300, -1e-310, INFINITY, NAN};
    Lanes inputs[VARIABLES], value, partial[VARIABLES];
    const Lanes *input[VARIABLES];
    for (int k = 0; k < VARIABLES; k++) {
        for (int lane = 0; lane < LANES; lane++)
            inputs[k][lane] = samples[(k + lane) % (sizeof samples / sizeof *samples)];
        input[k] = &inputs[k];
    }
    expr_eval_lanes(expr, input, (1 << LANES) - 1, 1, &value, partial);
    for (int lane = 0; lane < LANES; lane++)
        check_lane(expr, inputs, lane, &value, partial);
    require(!(expr_next_row(expr, &(ExprPoint){.t = 1, .added = samples}) < 1));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena arena = {0};
    char *text = NEW(&arena, char, size + 1);
    memcpy(text, data, size);
    Error error = {""};
    Expr *expr = NULL;

    Scope *scope = scope_create();
    static const Vec2 rows[] = {{0, 1}, {0.5, 3}, {2, -1}};
    const Waveform table = {.count = 3, .rows = rows, .repeats = true};
    require(expr_compile(scope, "3", 0, NULL, &expr, &error) == STATUS_OK &&
            scope_add_parameter(scope, "R", expr, &error) == STATUS_OK &&
            scope_add_table(scope, "f", &table, &error) == STATUS_OK &&
            scope_add_column(scope, "a.x", &error) == STATUS_OK &&
            scope_add_field(scope, "c", &error) == STATUS_OK);
    const Source source = {"case", "key", text, 1, 1};
    const Status status = expr_compile(scope, text, EVERYTHING, &source, &expr, &error);
    require(status == STATUS_OK || (status == STATUS_BAD_INPUT && *error.message));
    if (status == STATUS_OK)
        evaluate(expr);
    scope_destroy(scope);
    arena_release(&arena);
    return 0;
}
