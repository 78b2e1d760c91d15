/* When Newton's method may stop. */
#include "solve/convergence.h"
#include "support/check.h"

static const double tolerance = 1e-10;

static void a_fast_iteration_ends_on_its_estimate(void **state) {
    (void)state;
    const Iteration close = {.size = 1e-6, .rate = 1e-3, .length = 1, .fresh = true};
    const Iteration far = {.size = 1e-4, .rate = 1e-3, .length = 1, .fresh = true};
    assert_true(convergence_is_reached(&close, tolerance));
    assert_false(convergence_is_reached(&far, tolerance));
}

/* In a very short step, the last bit of a contact line's place shows in its speed and its angle. */
static void a_line_search_that_rounding_cuts_short_ends(void **state) {
    (void)state;
    const Iteration noise = {.size = 5e-8, .rate = 0.9375, .length = 0.0625, .fresh = true};
    const Iteration damped = {.size = 1e-6, .rate = 1e-6, .length = 0.5, .fresh = true};
    assert_true(convergence_is_reached(&noise, tolerance));
    assert_false(convergence_is_reached(&damped, tolerance));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fast_iteration_ends_on_its_estimate),
        cmocka_unit_test(a_line_search_that_rounding_cuts_short_ends)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
