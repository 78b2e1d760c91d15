/* The error bars of menisk converge, on sequences whose limit is known. */
#include "../../app/estimate.h"
#include "support/check.h"

#include <math.h>

static const double RESOLUTIONS[] = {1, 1.5, 2, 3, 4, 6};
enum { MOST = sizeof RESOLUTIONS / sizeof *RESOLUTIONS };

static Estimate estimate_of(double limit, double constant, double order, int count) {
    double values[MOST];
    for (int i = 0; i < count; i++)
        values[i] = limit + constant * pow(RESOLUTIONS[i], -order);
    return estimate_limit(RESOLUTIONS, values, count);
}

static void a_power_law_gives_its_order_and_limit_at_any_scale(void **state) {
    (void)state;
    const double orders[] = {0.5, 1, 2, 3, 4.5}, scales[] = {1, -1e-15, 1e12};
    for (int count = 3; count <= MOST; count++)
        for (int i = 0; i < 15; i++) {
            const double order = orders[i % 5], scale = scales[i / 5];
            const Estimate estimate = estimate_of(7 * scale, -0.1 * scale, order, count);
            const double finest_error = 0.1 * pow(RESOLUTIONS[count - 1], -order);
            assert_int_equal(estimate.trend, TREND_CONVERGING);
            assert_near(estimate.order, order, 1e-7);
            assert_near(estimate.value / scale, 7, 1e-9);
            assert_above(estimate.error / fabs(scale), finest_error);
            assert_below(estimate.error / fabs(scale), 12 * finest_error);
        }
}

static void a_singular_value_gets_no_bar(void **state) {
    (void)state;
    for (int count = 3; count <= MOST; count++) {
        double logarithm[MOST], swinging[MOST];
        for (int i = 0; i < count; i++) {
            logarithm[i] = 3 + log(RESOLUTIONS[i]);
            swinging[i] = i % 2 ? 1 + i : -i;
        }
        assert_int_equal(estimate_limit(RESOLUTIONS, logarithm, count).trend, TREND_NONE);
        assert_int_equal(estimate_limit(RESOLUTIONS, swinging, count).trend, TREND_NONE);
        const Estimate growing = estimate_of(1, 1, -0.5, count);
        assert_int_equal(growing.trend, TREND_NONE);
        assert_true(isnan(growing.value) && isnan(growing.error));
    }
}

static void an_exact_value_is_settled(void **state) {
    (void)state;
    const Estimate rounded = estimate_limit(RESOLUTIONS, (double[]){2, 2 + 1e-13, 2 - 1e-12}, 3);
    assert_int_equal(rounded.trend, TREND_SETTLED);
    assert_near(rounded.value, 2, rounded.error);
    assert_int_equal(estimate_of(0, 0, 1, 4).trend, TREND_SETTLED);
}

static void two_levels_that_agree_by_chance_do_not_shrink_the_bar(void **state) {
    (void)state;
    const Estimate estimate = estimate_limit(RESOLUTIONS, (double[]){1.3, 1.1, 1.02, 1.02}, 4);
    assert_int_equal(estimate.trend, TREND_NOISY);
    assert_near(estimate.value, 1, estimate.error);
}

static void tiny_changes_get_a_bar_unless_they_drift(void **state) {
    (void)state;
    const double scattered[] = {1 - 6e-6, 1 - 8e-6, 1 - 6e-6, 1 - 2e-6};
    const Estimate estimate = estimate_limit(RESOLUTIONS, scattered, 4);
    assert_int_equal(estimate.trend, TREND_NOISY);
    assert_near(estimate.error, 18e-6, 1e-12);
    assert_int_equal(estimate_of(1, 1e-6, -1, 4).trend, TREND_NONE);
}

/* The error is h^p (1 + scatter r) with r random in [-1, 1], as on unrelated meshes. */
static void bars_hold_the_limit_of_noisy_sequences(void **state) {
    (void)state;
    enum { TRIALS = 4000 };
    const double scatters[] = {0.05, 0.3, 1, 10};
    uint64_t seed = 1;
    for (int s = 0; s < 4; s++) {
        int given = 0, held = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            const double order = random_between(&seed, 1.5, 4);
            double values[4];
            for (int i = 0; i < 4; i++)
                values[i] =
                    pow(RESOLUTIONS[i], -order) * (1 + scatters[s] * random_between(&seed, -1, 1));
            const Estimate estimate = estimate_limit(RESOLUTIONS, values, 4);
            given += estimate.trend != TREND_NONE;
            held += fabs(estimate.value) <= estimate.error;
        }
        print_message("scatter %g: %d bars, of which %d hold\n", scatters[s], given, held);
        assert_above(given, 0.9 * TRIALS);
        assert_above(held, 0.95 * given);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_power_law_gives_its_order_and_limit_at_any_scale),
        cmocka_unit_test(a_singular_value_gets_no_bar),
        cmocka_unit_test(an_exact_value_is_settled),
        cmocka_unit_test(two_levels_that_agree_by_chance_do_not_shrink_the_bar),
        cmocka_unit_test(tiny_changes_get_a_bar_unless_they_drift),
        cmocka_unit_test(bars_hold_the_limit_of_noisy_sequences),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
