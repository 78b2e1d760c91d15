/* The curve through the rows of a table over time. */
#include "base/waveform.h"
#include "support/check.h"

#include <math.h>

enum { ROWS = 12 };

static void random_rows(uint64_t *seed, Vec2 rows[ROWS]) {
    double time = random_between(seed, -1, 1);
    for (int k = 0; k < ROWS; k++) {
        time += random_between(seed, 0.05, 1);
        rows[k] = (Vec2){time, random_between(seed, -1, 1)};
    }
    rows[ROWS - 1].y = rows[0].y;
}

static void it_passes_through_its_rows_without_overshoot_or_kinks(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 200; trial++) {
        Vec2 rows[ROWS];
        random_rows(&seed, rows);
        const Waveform curve = {.count = ROWS, .rows = rows, .repeats = trial % 2};
        for (int k = !curve.repeats; k < ROWS - 1; k++) {
            const double t = random_between(&seed, rows[k].x, rows[k + 1].x), h = 1e-7;
            const double value = waveform_value(&curve, t);
            assert_near(waveform_value(&curve, rows[k].x), rows[k].y, 1e-13);
            assert_true((value - rows[k].y) * (value - rows[k + 1].y) <= 0);
            assert_near(waveform_slope(&curve, t),
                        (waveform_value(&curve, t + h) - waveform_value(&curve, t - h)) / (2 * h),
                        1e-6);
            assert_near(waveform_slope(&curve, rows[k].x - h),
                        waveform_slope(&curve, rows[k].x + h), 1e-3);
            assert_near(waveform_next_row(&curve, t, 1), rows[k + 1].x - t, 1e-13);
            assert_near(waveform_next_row(&curve, t, -1), t - rows[k].x, 1e-13);
        }
    }
}

static void outside_its_rows_it_holds_or_repeats(void **state) {
    (void)state;
    const Vec2 rows[] = {{1, 2}, {2, 4}, {4, 3}};
    Waveform curve = {.count = 3, .rows = rows, .is_linear = true};
    assert_near(waveform_value(&curve, 0), 2, 0);
    assert_near(waveform_value(&curve, 9), 3, 0);
    assert_near(waveform_slope(&curve, 9), 0, 0);
    assert_true(isinf(waveform_next_row(&curve, 9, 1)));
    curve.repeats = true;
    assert_near(waveform_value(&curve, 9), 3.5, 0);
    assert_near(waveform_slope(&curve, -1.5), 2, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_passes_through_its_rows_without_overshoot_or_kinks),
        cmocka_unit_test(outside_its_rows_it_holds_or_repeats)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
