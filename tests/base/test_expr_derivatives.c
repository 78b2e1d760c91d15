/* Derivatives of expressions, and evaluation in lanes and from threads. */
#include "base/expr.h"
#include "base/expression/functions.h"
#include "base/expression/parser.h"
#include "support/check.h"
#include "support/expressions.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { ADDED = 2, VARIABLES = POINT_VARIABLES + ADDED, ALL_LANES = (1 << LANES) - 1 };
enum {
    ANYTHING = USES_POSITION | USES_TIME | USES_CURVE | USES_FLOW | USES_SHEAR | USES_NORMAL |
               USES_FIELDS | USES_GRADIENTS
};

static int set_up(void **state) {
    Error error;

    Scope *scope = *state = scope_create();
    assert_ok(scope_add_parameter(scope, "R", compile(scope, "0.7", ANYTHING), &error), &error);
    assert_ok(scope_add_field(scope, "c", &error), &error);
    assert_ok(scope_add_formula(scope, "T", "dx(c)", &(Source){0}, &error), &error);
    return 0;
}

typedef struct {
    double of[VARIABLES];
} Values;

static ExprPoint point_of(const Values *values) {
    ExprPoint point = {.added = values->of + POINT_VARIABLES};
    for (int k = 0; k < POINT_VARIABLES; k++)
        *expr_point_variable(&point, k) = values->of[k];
    return point;
}

static Values random_values(uint64_t *seed) {
    Values values;
    for (int k = 0; k < VARIABLES; k++)
        values.of[k] = random_between(seed, -1, 2);
    return values;
}

static double value_at(const Expr *expr, const Values *at) {
    const ExprPoint point = point_of(at);
    return expr_eval(expr, &point);
}

static double derivative_at(const Expr *expr, const Values *at, const Values *direction) {
    const ExprPoint point = point_of(at), change = point_of(direction);
    return expr_derivative(expr, &point, &change, 1);
}

typedef struct {
    char text[FORMULA_MAX_LENGTH + 1];
} Text;

static void put(Text *text, const char *part) {
    const size_t used = strlen(text->text);
    (void)snprintf(text->text + used, sizeof text->text - used, "%s", part);
}

static int function_count(void) {
    int count = 0;
    while (function_at(count))
        count++;
    return count;
}

#define PICK(seed, items)                                                                          \
    (items)[(int)random_between(seed, 0, (int)(sizeof(items) / sizeof *(items)))]

static void put_random(Text *text, int depth, uint64_t *seed);

static void put_call(Text *text, const Function *function, int depth, uint64_t *seed) {
    static const char *const orders[] = {"0", "1", "2", "5", "-3"};
    const bool infix = !formula_is_name(function->name);
    const int count = function->arguments ? function->arguments : (int)random_between(seed, 1, 5);
    put(text, infix ? "" : function->name);
    put(text, "(");
    for (int k = 0; k < count; k++) {
        put(text, k == 0 ? "" : infix ? function->name : ",");
        if (k == 0 && strncmp(function->name, "bessel", strlen("bessel")) == 0)
            put(text, PICK(seed, orders));
        else
            put_random(text, depth - 1, seed);
    }
    put(text, ")");
}

static void put_random(Text *text, int depth, uint64_t *seed) {
    static const char *const leaves[] = {"x", "y",          "t",   "s",  "u", "v",
                                         "p", "shear_rate", "nx",  "ny", "c", "T",
                                         "R", "speed",      "x^2", "-y", "2", "0.3"};
    static const char *const operators[] = {"+", "-", "*", "/", "^", "* -"};
    if (depth <= 0) {
        put(text, PICK(seed, leaves));
    } else if (random_between(seed, 0, 1) < 0.4) {
        put_call(text, function_at((int)random_between(seed, 0, function_count())), depth, seed);
    } else {
        put(text, "(");
        put_random(text, depth - 1, seed);
        put(text, PICK(seed, operators));
        put_random(text, (int)random_between(seed, 0, depth), seed);
        put(text, ")");
    }
}

/* Central, and of sixth order. */
static double difference(const Expr *expr, const Values *at, const Values *direction, double step) {
    static const double weights[] = {-1, 9, -45, 0, 45, -9, 1};
    double sum = 0;
    for (int j = 0; j < 7; j++) {
        Values moved = *at;
        for (int k = 0; k < VARIABLES; k++)
            moved.of[k] += (j - 3) * step * direction->of[k];
        sum += weights[j] * value_at(expr, &moved);
    }
    return sum / (60 * step);
}

typedef struct {
    int checked, not_finite;
} Tally;

/* Differences are no guide where two steps disagree, as near a kink or a pole, or where rounding
 * swamps them. */
static void check_derivative(const Expr *expr, uint64_t *seed, Tally *tally) {
    const Values at = random_values(seed), direction = random_values(seed);
    const double coarse = difference(expr, &at, &direction, 1e-3);
    const double fine = difference(expr, &at, &direction, 3e-4);
    const double scale = 1 + fabs(fine), derivative = derivative_at(expr, &at, &direction);
    if (!(fabs(fine - coarse) < 1e-9 * scale && fabs(value_at(expr, &at)) < 1e3))
        return;
    tally->checked++;
    if (isfinite(derivative))
        check_near(derivative, fine, 1e-7 * scale, expr_text(expr), __FILE__, __LINE__);
    else
        tally->not_finite++;
}

static void each_function_has_its_derivative(void **state) {
    uint64_t seed = 1;
    for (int k = 0; function_at(k); k++) {
        Tally tally = {0};
        for (int trial = 0; trial < 200; trial++) {
            Text text = {""};
            put_call(&text, function_at(k), 1, &seed);
            check_derivative(compile(*state, text.text, ANYTHING), &seed, &tally);
        }
        assert_above(tally.checked, 30);
        assert_int_equal(tally.not_finite, 0);
    }
}

static void random_expressions_match_differences(void **state) {
    uint64_t seed = 2;
    Tally tally = {0};
    for (int trial = 0; trial < 5000; trial++) {
        Text text = {""};
        put_random(&text, 1 + trial % 5, &seed);
        const Expr *expr = compile(*state, text.text, ANYTHING);
        for (int k = 0; k < 4; k++)
            check_derivative(expr, &seed, &tally);
    }
    assert_above(tally.checked, 12000);
    /* An infinite part can leave the value finite, as in atan(x/floor(y)). */
    assert_below(tally.not_finite, tally.checked / 100.0);
}

static void check_same(double value, double expected, double tolerance, const char *what) {
    if (value != expected && !(isnan(value) && isnan(expected)))
        check_near(value, expected, tolerance, what, __FILE__, __LINE__);
}

static void singular_points_follow_the_rules(void **state) {
    const struct {
        const char *text;
        double x, derivative; /* by x, at y = 0 */
    } cases[] = {{"sqrt(x)", 0, INFINITY},
                 {"x^0.5", 0, INFINITY},
                 {"1/x", 0, -INFINITY},
                 {"sqrt(x)", -1, NAN},
                 {"cos(sqrt(x))", 0, NAN},
                 {"(-2)^x", 2, NAN},
                 {"x + sqrt(y)", 1, 1},
                 {"x + 1/y", 1, 1},
                 {"max(0, x)^0.5", -1, 0},
                 {"if(x > 0, sqrt(x), 2*x)", -1, 2},
                 {"if(x <= 0, 2*x, sqrt(x))", 0, 2},
                 {"max(sqrt(x), 1 + x)", 0, 1},
                 {"min(x - 1, sqrt(x))", 0, 1},
                 {"x + (sqrt(x) > 1) + floor(sqrt(x))", 0, 1},
                 {"abs(x) + hypot(x, y)", 0, 0},
                 {"x^3", -2, 12},
                 {"x^1 + x^0 + x^1.5", 0, 1},
                 {"(x + y)^2", 0x1p-600, 0x1p-599},
                 {"y^x", 2, 0}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        const double derivative =
            expr_derivative(compile(*state, cases[k].text, ANYTHING), &(ExprPoint){.x = cases[k].x},
                            &(ExprPoint){.x = 1}, 1);
        check_same(derivative, cases[k].derivative, 0, cases[k].text);
    }
}

/* The inputs that it does not use are NULL. */
static int run_lanes(const Expr *expr, const Values *points, unsigned mask, Lanes *value,
                     Lanes *partial) {
    const int *variables = NULL;
    const int count = expr_variables(expr, &variables);
    Lanes storage[VARIABLES];
    const Lanes *input[VARIABLES] = {0};
    for (int k = 0; k < count; k++) {
        for (int lane = 0; lane < LANES; lane++)
            storage[k][lane] = mask >> lane & 1 ? points[lane].of[variables[k]] : NAN;
        input[variables[k]] = &storage[k];
    }
    expr_eval_lanes(expr, input, mask, 1, value, partial);
    return count;
}

static void check_lanes(const Expr *expr, unsigned mask, uint64_t *seed) {
    Values points[LANES];
    for (int lane = 0; lane < LANES; lane++)
        points[lane] = random_values(seed);
    Lanes alone, value, partial[VARIABLES];
    run_lanes(expr, points, mask, &alone, NULL);
    run_lanes(expr, points, mask, &value, partial);
    const int *variables = NULL;
    const int count = expr_variables(expr, &variables);
    for (int lane = 0; lane < LANES; lane++) {
        if (!(mask >> lane & 1))
            continue;
        check_same(alone[lane], value_at(expr, &points[lane]), 0, expr_text(expr));
        check_same(value[lane], alone[lane], 0, expr_text(expr));
        for (int k = 0; k < count; k++) {
            Values direction = {{0}};
            direction.of[variables[k]] = 1;
            check_same(partial[k][lane], derivative_at(expr, &points[lane], &direction), 0,
                       expr_text(expr));
        }
    }
}

static void lanes_repeat_single_points_to_the_bit(void **state) {
    uint64_t seed = 3;
    check_lanes(NULL, ALL_LANES, &seed);
    check_lanes(compile(*state, "x*y*t*s*u*v*p*shear_rate*nx*ny*c*T", ANYTHING), ALL_LANES, &seed);
    for (int trial = 0; trial < 2000; trial++) {
        Text text = {""};
        put_random(&text, trial % 6, &seed);
        check_lanes(compile(*state, text.text, ANYTHING), trial % 2 ? ALL_LANES : trial % 251,
                    &seed);
    }
}

typedef struct {
    int calls;
    menisk_point last;
} Calls;

static double cubic(const menisk_point *at, void *data) {
    Calls *calls = data;
    *calls = (Calls){calls->calls + 1, *at};
    return pow(at->x, 3) + at->y + pow(at->shear_rate, 3) + at->u;
}

static Expr *wrap_cubic(Scope *scope, unsigned allowed, Calls *calls) {
    Error error;
    Expr *expr = NULL;
    assert_ok(expr_wrap(scope, cubic, calls, allowed, NULL, &expr, &error), &error);
    return expr;
}

/* A central difference of z^3 with the step h is 3 z^2 + h^2, which shows the step. */
static void c_functions_take_central_differences(void **state) {
    Calls calls = {0};
    const Expr *expr = wrap_cubic(*state, USES_POSITION | USES_SHEAR, &calls);
    const ExprPoint zero = {0}, along_rate = {.shear_rate = 1};
    assert_near(expr_derivative(expr, &zero, &(ExprPoint){.x = 2, .u = 1}, 100), 2e-6, 1e-18);
    assert_int_equal(calls.calls, 2);
    assert_near(expr_derivative(expr, &zero, &along_rate, 100), 1e-10, 1e-22);
    assert_near(expr_derivative(expr, &(ExprPoint){.shear_rate = -1e-9, .u = 1}, &along_rate, 100),
                3e-18 + 1e-28, 4e-29);
    assert_near(calls.last.u, 0, 0);
    assert_false(expr_is_thread_safe(expr));
}

static void c_functions_are_called_for_the_wanted_lanes(void **state) {
    Calls calls = {0};
    const Expr *expr = wrap_cubic(*state, USES_POSITION | USES_SHEAR, &calls);
    const Values points[LANES] = {0};
    Lanes value;
    assert_int_equal(run_lanes(expr, points, 0x12, &value, NULL), 3);
    assert_int_equal(calls.calls, 2);
    check_lanes(expr, 0xB5, &(uint64_t){4});

    calls.calls = 0;
    const Expr *constant = wrap_cubic(*state, 0, &calls);
    check_lanes(constant, ALL_LANES, &(uint64_t){5});
    scope_override(*state, 0, 1);
    assert_int_equal(calls.calls, 1);
    assert_true(expr_is_thread_safe(constant));
}

typedef struct {
    const Expr *expr;
    uint64_t seed;
    double sum;
} Job;

static void *sum_everything(void *argument) {
    Job *job = argument;
    Values points[LANES];
    for (int lane = 0; lane < LANES; lane++)
        points[lane] = random_values(&job->seed);
    for (int k = 0; k < 200000; k++) {
        Lanes value, partial[VARIABLES];
        const int lane = k % LANES;
        run_lanes(job->expr, points, ALL_LANES, &value, partial);
        job->sum += value[lane] + partial[0][lane] + value_at(job->expr, &points[lane]) +
                    derivative_at(job->expr, &points[lane], &points[0]);
    }
    return NULL;
}

static void threads_share_an_expression(void **state) {
    enum { THREADS = 3 };
    const Expr *expr = compile(*state, "R*speed*c + (x - y)*(t + T)/(3 + p)", ANYTHING);
    assert_true(expr_is_thread_safe(expr));
    Job jobs[THREADS];
    pthread_t threads[THREADS];
    for (int k = 0; k < THREADS; k++) {
        jobs[k] = (Job){expr, k + 1, 0};
        assert_int_equal(pthread_create(&threads[k], NULL, sum_everything, &jobs[k]), 0);
    }
    for (int k = 0; k < THREADS; k++)
        pthread_join(threads[k], NULL);
    for (int k = 0; k < THREADS; k++) {
        Job alone = {expr, k + 1, 0};
        sum_everything(&alone);
        assert_near(jobs[k].sum, alone.sum, 0);
    }
}

static void put_balanced(Text *text, int depth, bool choices) {
    put(text, depth == 0 ? "x" : choices ? "if(" : "(");
    for (int k = 0; depth > 0 && k < 2 + choices; k++) {
        put_balanced(text, depth - 1, choices);
        put(text, k == 1 + choices ? ")" : choices ? "," : "+");
    }
}

/* A tower of powers would need a register for each operand if it were taken from the left. */
static void the_deepest_expressions_fit_the_registers(void **state) {
    Text texts[3] = {{"x"}, {""}, {""}};
    for (int k = 1; k < FORMULA_MAX_LENGTH / 2; k++)
        put(&texts[0], "^x");
    put_balanced(&texts[1], 9, false);
    put_balanced(&texts[2], 6, true);
    const double expected[] = {1, 512, 1};
    const ExprPoint one = {.x = 1};
    for (int k = 0; k < 3; k++) {
        const Expr *expr = compile(*state, texts[k].text, ANYTHING);
        assert_near(expr_eval(expr, &one), expected[k], 0);
        assert_near(expr_derivative(expr, &one, &one, 1), expected[k], 0);
    }
}

#define scope_test(test) cmocka_unit_test_setup_teardown(test, set_up, destroy_scope)

int main(void) {
    const struct CMUnitTest tests[] = {scope_test(each_function_has_its_derivative),
                                       scope_test(random_expressions_match_differences),
                                       scope_test(singular_points_follow_the_rules),
                                       scope_test(lanes_repeat_single_points_to_the_bit),
                                       scope_test(c_functions_take_central_differences),
                                       scope_test(c_functions_are_called_for_the_wanted_lanes),
                                       scope_test(threads_share_an_expression),
                                       scope_test(the_deepest_expressions_fit_the_registers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
