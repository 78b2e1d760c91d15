#include "geometry/fit.h"
#include "support/check.h"

static Status graph_point(const void *data, double s, Vec2 *x, Error *error) {
    (void)error;
    double (*const *function)(double) = data;
    *x = (Vec2){s, (*function)(s)};
    return STATUS_OK;
}

/* The fit of a graph over [-0.7, 2], which must be as close as given. */
static Fit fit_graph(Arena *arena, double (*function)(double), double tolerance) {
    const CurvePath path = {graph_point, &function, {-0.7, 2}, 16, NULL};
    Fit fit;
    Error error;
    assert_ok(curve_fit(arena, &path, &fit, &error), &error);
    for (int k = 0; k <= 1000; k++) {
        const double s = -0.7 + 2.7 * k / 1000;
        assert_below(vec_distance(curve_point(&fit.curve, s), (Vec2){s, function(s)}), tolerance);
    }
    return fit;
}

static double wiggle(double s) {
    return sin(20 * s) * exp(s);
}

static double noisy(double s) {
    return (1e7 + sin(s)) - 1e7;
}

static double small_step(double s) {
    return s < 0.3 ? 1 : 1.000001;
}

static double large_step(double s) {
    return s < 0.3 ? 1 : 2;
}

static void fits_follow_functions(void **state) {
    (void)state;
    Arena arena = {0};
    assert_false(fit_graph(&arena, wiggle, 1e-11).curve.straight);
    assert_true(isnan(fit_graph(&arena, noisy, 1e-6).jump_at));
    assert_true(isnan(fit_graph(&arena, small_step, 2e-6).jump_at));
    assert_near(fit_graph(&arena, large_step, 1e-12).jump_at, 0.3, 1e-12);
    const Curve kinked = fit_graph(&arena, fabs, 1e-11).curve;
    assert_near(curve_derivative(&kinked, -1e-9).y, -1, 1e-8);
    assert_near(curve_derivative(&kinked, 1e-9).y, 1, 1e-8);
    assert_near(curve_point(&kinked, 3).y, 3, 1e-10);
    assert_near(curve_length(&kinked, 3, -2), -5 * M_SQRT2, 1e-10);
    arena_release(&arena);
}

static void a_circle_is_exact_on_any_turn(void **state) {
    (void)state;
    Arena arena = {0};
    const Vec2 center = {3e-6, -1e-6};
    const double radius = 2e-6;
    const Curve circle = curve_ellipse(&arena, center, (Vec2){radius, radius}, 0);
    uint64_t seed = 1;
    for (int k = 0; k < 200; k++) {
        const double s = random_between(&seed, -20, 20);
        const double other = random_between(&seed, -20, 20);
        const Vec2 outward = {cos(s), sin(s)};
        assert_below(vec_distance(curve_point(&circle, s), vec_step(center, radius, outward)),
                     2e-14 * radius);
        assert_near(curve_curvature(&circle, s) * radius, 1, 1e-9);
        assert_near(curve_length(&circle, s, other) / radius, other - s, 1e-12);
        const Vec2 off = vec_step(center, radius * random_between(&seed, 0.1, 5), outward);
        assert_near(curve_project(&circle, off, s + other / 10), s, 1e-10);
    }
    arena_release(&arena);
}

static void edges_pass_through_their_nodes(void **state) {
    (void)state;
    Arena arena = {0};
    const Vec2 points[] = {{0, 0}, {1, 1}, {2, 4}, {3, 9}, {4, 16}};
    const Curve parabola = curve_of_edges(&arena, points, 2, false);
    assert_near(curve_point(&parabola, 1.25).y, 6.25, 1e-14);
    assert_near(curve_curvature(&parabola, 0), 2, 1e-14);
    const Curve line = curve_line(&arena, points[1], points[2]);
    assert_near(curve_project(&line, (Vec2){7, 9}, 0), 3, 1e-14);
    arena_release(&arena);
}

static double spline_error(int spans, bool closed) {
    Arena arena = {0};
    Vec2 *points = NEW(&arena, Vec2, spans + 1);
    for (int k = 0; k <= spans; k++) {
        const double even = (closed ? 2 * M_PI : 2) * k / spans;
        points[k] = (Vec2){cos(even + 0.3 * sin(even)), sin(even + 0.3 * sin(even))};
    }
    const Curve spline = curve_spline(&arena, points, spans + 1, closed);
    double error = 0;
    for (int k = 0; k <= 999; k++)
        error =
            fmax(error, fabs(vec_length(curve_point(&spline, curve_end(&spline) * k / 999)) - 1));
    arena_release(&arena);
    return error;
}

static void splines_are_of_fourth_order(void **state) {
    (void)state;
    for (int closed = 0; closed < 2; closed++)
        assert_near(log2(spline_error(32, closed) / spline_error(64, closed)), 4, 0.2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fits_follow_functions),
        cmocka_unit_test(a_circle_is_exact_on_any_turn),
        cmocka_unit_test(edges_pass_through_their_nodes),
        cmocka_unit_test(splines_are_of_fourth_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
