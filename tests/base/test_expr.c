#include "base/expr.h"
#include "base/spelling.h"
#include "support/check.h"
#include "support/expressions.h"

#include <math.h>
#include <string.h>

enum { ANYTHING = USES_POSITION | USES_TIME | USES_COLUMNS };

static const ExprPoint point = {.x = 3, .y = 0.3, .t = -1, .u = 7};

static int set_up(void **state) {
    Error error;
    Scope *scope = scope_create();
    assert_ok(scope_add_parameter(scope, "R", compile(scope, "3", 0), &error), &error);
    assert_ok(scope_add_parameter(scope, "area", compile(scope, "pi*R^2", 0), &error), &error);
    assert_ok(scope_add_column(scope, "bubble.xmax", &error), &error);
    *state = scope;
    return 0;
}

static void values_are_exact(void **state) {
    const struct {
        const char *text;
        double value;
    } cases[] = {{"-x^2", -9},
                 {"-R^2", -9},
                 {"-2^2", -4},
                 {"2^-x*4", 0.5},
                 {"2^3^2", 512},
                 {"x^2^3", 6561},
                 {"x**2", 9},
                 {"1 - -x", 4},
                 {"--x", 3},
                 {"-x", -3},
                 {"6/-x*2", -4},
                 {"1 - x - 1", -3},
                 {"1.0D-3", 1e-3},
                 {".5e+1 + 1.", 6},
                 {"\u22121e\u22122", -0.01},
                 {"2\u00D7x\u00A0\u2212 1", 5},
                 {"log(exp(2))", 2},
                 {"log10(1000)", 3},
                 {"if(x > 2 && x < 4, 1, sqrt(t))", 1},
                 {"if(x <= 2 || t == 0, 1, 2)", 2},
                 {"0.5 && 0.5", 1},
                 {"1 || 0 && 0", 1},
                 {"max(1, -x, min(x, 2))", 2},
                 {"mod(t, 4)", 3},
                 {"atan2(0, t)", M_PI},
                 {"(y - 0.3)/0.7", 0},
                 {"sign(t)*abs(t)", -1}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        const double value = expr_eval(compile(*state, cases[k].text, ANYTHING), &point);
        check_near(value, cases[k].value, 0, cases[k].text, __FILE__, __LINE__);
    }
}

static void mistakes_are_named(void **state) {
    static const char *const cases[][2] = {{"1,5", "with a point"},
                                           {"(1,5)", "with a point"},
                                           {"sqrt(1,5)", "takes 1 argument"},
                                           {"x=4", "no '='"},
                                           {"=4", "no '='"},
                                           {"0 < x < 1", "do not chain"},
                                           {"2x", "'*'"},
                                           {"R(1 + x)", "R*("},
                                           {"sqr(2)", "'sqrt'"},
                                           {"aera", "'area'"},
                                           {"r", "'R'"},
                                           {"bubble.xmx", "'bubble.xmax'"},
                                           {"u", "cannot be used here"},
                                           {"if(x", "quotes"},
                                           {"x)", "closes nothing"},
                                           {"1e999", "too large"},
                                           {"1.2.3", "operator"},
                                           {"x +", "ends"},
                                           {" ", "empty"}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        Error error;
        Expr *expr = NULL;
        assert_int_equal(expr_compile(*state, cases[k][0], ANYTHING, NULL, &expr, &error),
                         STATUS_BAD_INPUT);
        assert_contains(error.message, cases[k][1]);
    }
}

static void caret_is_on_the_mistake(void **state) {
    const Source source = {"a.yaml", "k", "\u00E9: '1 + z'", 2, 4};
    Error error;
    Expr *expr = NULL;
    assert_int_equal(expr_compile(*state, "1 + z", 0, &source, &expr, &error), STATUS_BAD_INPUT);
    assert_contains(error.message, "a.yaml:2: k: unknown name 'z'");
    assert_contains(error.message, "\n            ^");
}

static void length_is_limited(void **state) {
    char text[4002] = "x";
    for (int k = 1; k < 3999; k += 2)
        memcpy(text + k, "+1", 3);
    assert_near(expr_eval(compile(*state, text, ANYTHING), &point), 2002, 0);
    memcpy(text + 3999, "+1", 3);
    Error error;
    Expr *expr = NULL;
    assert_int_equal(expr_compile(*state, text, ANYTHING, NULL, &expr, &error), STATUS_BAD_INPUT);
    assert_contains(error.message, "4000 bytes");
}

static void depth_is_limited(void **state) {
    for (int depth = 100; depth <= 101; depth++) {
        char text[256] = "";
        memset(text, '(', (size_t)depth);
        text[depth] = 'x';
        memset(text + depth + 1, ')', (size_t)depth);
        Error error;
        Expr *expr = NULL;
        assert_int_equal(expr_compile(*state, text, ANYTHING, NULL, &expr, &error),
                         depth == 100 ? STATUS_OK : STATUS_BAD_INPUT);
    }
}

static void the_terms_of_a_scope_are_limited(void **state) {
    (void)state;
    char text[2002] = "x";
    for (int k = 1; k < 2001; k += 2)
        memcpy(text + k, "+1", 3);
    Scope *scope = scope_create();
    for (int k = 0; k < 100; k++)
        compile(scope, text, ANYTHING);
    compile(scope, "-1", ANYTHING);
    Error error;
    Expr *expr = NULL;
    assert_int_equal(expr_compile(scope, "x+1", ANYTHING, NULL, &expr, &error), STATUS_BAD_INPUT);
    assert_contains(error.message, "too many expressions");
    scope_destroy(scope);
}

static void fields_follow_the_variables_of_the_point(void **state) {
    Error error;
    assert_ok(scope_add_field(*state, "heat", &error), &error);
    assert_int_equal(scope_add_field(*state, "p", &error), STATUS_BAD_INPUT);
    assert_int_equal(scope_add_field(*state, "heat", &error), STATUS_BAD_INPUT);
    scope_set_typical(*state, 0, 1);
    const Expr *expr = compile(*state, "R*heat + speed - u", USES_FLOW | USES_FIELDS);
    assert_near(expr_eval(expr, &(ExprPoint){.u = 3, .v = 4, .added = (double[]){10, 99}}), 32, 0);
    assert_near(expr_eval(expr, &(ExprPoint){.u = 3, .v = 4}), 5, 0);
    scope_set_typical(*state, 0, 0);
    const int *variables = NULL;
    unsigned read = 0;
    assert_int_equal(expr_variables(expr, &variables), 3);
    for (int k = 0; k < 3; k++)
        read |= 1U << variables[k];
    assert_int_equal(read, 1 << VARIABLE_U | 1 << VARIABLE_V | 1 << POINT_VARIABLES);

    Expr *refused = NULL;
    double value = 0;
    assert_int_equal(expr_compile(*state, "heat", ANYTHING, NULL, &refused, &error),
                     STATUS_BAD_INPUT);
    assert_contains(error.message, "cannot be used here");
    assert_int_equal(expr_compile(*state, "haet", USES_FIELDS, NULL, &refused, &error),
                     STATUS_BAD_INPUT);
    assert_contains(error.message, "did you mean 'heat'");
    assert_int_equal(
        expr_eval_finite(compile(*state, "1/heat", USES_FIELDS), &point, &value, &error),
        STATUS_BAD_INPUT);
    assert_contains(error.message, "infinite at heat = 0");
}

static void expressions_follow_parameters_and_columns(void **state) {
    Scope *scope = *state;
    const Expr *constant = compile(scope, "area/pi", ANYTHING);
    const Expr *varying = compile(scope, "R*x", ANYTHING);
    const Expr *stop = compile(scope, "bubble.xmax > R", ANYTHING);
    assert_int_equal(expr_uses(constant), 0);
    assert_int_equal(expr_uses(varying), USES_POSITION);
    assert_near(expr_value(stop), 0, 0);
    scope_override(scope, 0, 2);
    scope_set_column(scope, 0, 2.5);
    assert_near(expr_value(constant), 4, 1e-15);
    assert_near(expr_eval(varying, &point), 6, 0);
    assert_near(expr_value(stop), 1, 0);
    scope_override(scope, 0, NAN);
    assert_near(expr_value(constant), 9, 1e-14);
}

static void nan_is_reported_with_its_place(void **state) {
    Error error;
    double value = 0;
    const Expr *expr = compile(*state, "max(0, sqrt(t))", ANYTHING);
    assert_int_equal(expr_eval_finite(expr, &point, &value, &error), STATUS_BAD_INPUT);
    assert_contains(error.message, "(NaN) at t = -1");
}

static double sum_of_point(const menisk_point *at, void *data) {
    return at->x + at->u + *(double *)data;
}

static void functions_see_only_what_is_offered(void **state) {
    Error error;
    Expr *expr = NULL;
    double extra = 10;
    assert_ok(expr_wrap(*state, sum_of_point, &extra, USES_POSITION, NULL, &expr, &error), &error);
    assert_near(expr_eval(expr, &point), 13, 0);
}

static void decimals_read_back(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int k = 0; k < 2000; k++) {
        const double value = pow(10, random_between(&seed, -300, 300) / (k % 2 ? 1 : 50));
        const Decimal decimal = write_decimal(value);
        double read = 0;
        assert_int_equal(read_decimal(decimal.text, '.', &read), strlen(decimal.text));
        assert_near(read, value, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(values_are_exact),
                                       cmocka_unit_test(mistakes_are_named),
                                       cmocka_unit_test(caret_is_on_the_mistake),
                                       cmocka_unit_test(length_is_limited),
                                       cmocka_unit_test(depth_is_limited),
                                       cmocka_unit_test(the_terms_of_a_scope_are_limited),
                                       cmocka_unit_test(fields_follow_the_variables_of_the_point),
                                       cmocka_unit_test(expressions_follow_parameters_and_columns),
                                       cmocka_unit_test(nan_is_reported_with_its_place),
                                       cmocka_unit_test(functions_see_only_what_is_offered),
                                       cmocka_unit_test(decimals_read_back)};
    return cmocka_run_group_tests(tests, set_up, destroy_scope);
}
