/* The step-size controller and the recovery from failures, on errors that follow a known law. */
#include "simulation/stages/step_control.h"
#include "simulation/stages/step_recovery.h"
#include "support/check.h"

static const Plan plan = {.until = 1000, .tolerance = 1e-5};

/* Where the error goes as a power of the step, the factor is the best step over the present one. */
static void steps_settle_below_the_best_and_then_keep_their_jacobian(void **state) {
    (void)state;
    double step = 1e-3;
    int changes = 0;
    for (int k = 0; k < 100; k++) {
        const double factor = (1 + 1e-3 * k) / step;
        assert_false(step_control_rejects(factor));
        const double next = step_control_after_acceptance(&plan, step, step, factor);
        assert_below(next / step, 1 + sqrt(2)); /* the limit of BDF2's zero-stability */
        changes += k >= 20 && next != step;
        step = next;
    }
    assert_above(step, 0.7);
    assert_int_equal(changes, 0);
}

static void one_rejection_leads_to_a_step_that_passes(void **state) {
    (void)state;
    for (int step = 2; step < 10; step++) {
        assert_true(step_control_rejects(1.0 / step));
        assert_below(step_control_after_rejection(step, 1.0 / step), 1);
    }
}

static void steps_that_always_fail_are_given_up_before_they_are_lost_in_the_time(void **state) {
    (void)state;
    const double t = 500;
    double step = 1e-6;
    for (int tries = 0; recovery_may_try(&plan, t, step, tries, false); tries++) {
        assert_near((t + step) - t, step, 1e-4 * step);
        step = recovery_shorten(step);
    }
    assert_below(step, 1e-8);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_settle_below_the_best_and_then_keep_their_jacobian),
        cmocka_unit_test(one_rejection_leads_to_a_step_that_passes),
        cmocka_unit_test(steps_that_always_fail_are_given_up_before_they_are_lost_in_the_time)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
