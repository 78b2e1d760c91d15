/* Bessel functions in expressions, against their identities and known values. */
#include "base/expr.h"
#include "support/check.h"
#include "support/expressions.h"

#include <math.h>
#include <stdio.h>

static int set_up(void **state) {
    *state = scope_create();
    return 0;
}

static void each_name_has_its_value(void **state) {
    const struct {
        const char *text;
        double value;
    } cases[] = {{"j0(1)", 0.7651976865579666}, {"J1(1)", 0.4400505857449335},
                 {"Y0(1)", 0.0882569642156770}, {"y1(1)", -0.7812128213002887},
                 {"i0(1)", 1.2660658777520084}, {"I1(-1)", -0.5651591039924851},
                 {"K0(1)", 0.4210244382407083}, {"k1(1)", 0.6019072301972346},
                 {"J0(2.404825557695773)", 0},  {"besselj(-1, 1)", -0.4400505857449335},
                 {"besseli(0, 0)", 1},          {"besselk(2, 1)", 1.6248388986351774}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++)
        check_near(expr_value(compile(*state, cases[k].text, USES_POSITION)), cases[k].value, 1e-14,
                   cases[k].text, __FILE__, __LINE__);
}

/* The Wronskians are 2/(pi x) and -1/x, which ties the values to their derivatives. */
static void wronskians_hold_from_small_to_large_arguments(void **state) {
    const char *const pairs[2][2] = {{"besselj(y, x)", "bessely(y, x)"},
                                     {"besseli(y, x)", "besselk(y, x)"}};
    const ExprPoint along = {.x = 1};
    for (int kind = 0; kind < 2; kind++) {
        const Expr *first = compile(*state, pairs[kind][0], USES_POSITION);
        const Expr *second = compile(*state, pairs[kind][1], USES_POSITION);
        for (int i = 0; i < 6 * 20; i++) {
            const ExprPoint at = {.x = 1e-3 * pow(2, i % 20), .y = floor(i / 20.0) * 4};
            const double wronskian =
                expr_eval(first, &at) * expr_derivative(second, &at, &along, 1) -
                expr_eval(second, &at) * expr_derivative(first, &at, &along, 1);
            assert_near(at.x * wronskian, kind ? -1 : 2 / M_PI, 1e-12);
        }
    }
}

static void what_has_no_value_is_not_a_number(void **state) {
    const char *const texts[] = {"besselj(0.5, x)", "besseli(1000, x)", "K0(-x)", "Y1(-x)"};
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++)
        assert_true(
            isnan(expr_eval(compile(*state, texts[k], USES_POSITION), &(ExprPoint){.x = 1})));
}

static void a_parameter_may_have_the_name_of_one(void **state) {
    Error error;
    Expr *expr = NULL;
    assert_ok(scope_add_parameter(*state, "y0", compile(*state, "3", USES_POSITION), &error),
              &error);
    assert_near(expr_value(compile(*state, "y0*(1 + J0(0))", USES_POSITION)), 6, 0);
    assert_int_equal(expr_compile(*state, "y0(1 + 2)", 0, NULL, &expr, &error), STATUS_BAD_INPUT);
    assert_contains(error.message, "write y0*(...), and for the Bessel function bessely(0, ...)");
}

#define scope_test(test) cmocka_unit_test_setup_teardown(test, set_up, destroy_scope)

int main(void) {
    const struct CMUnitTest tests[] = {scope_test(each_name_has_its_value),
                                       scope_test(wronskians_hold_from_small_to_large_arguments),
                                       scope_test(what_has_no_value_is_not_a_number),
                                       scope_test(a_parameter_may_have_the_name_of_one)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
