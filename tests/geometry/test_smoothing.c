/* Smoothing splines recover curves from pixels and from noise. */
#include "geometry/fit.h"
#include "geometry/smoothing.h"
#include "support/check.h"

enum { MOST_POINTS = 4000, SAMPLES = 4000 };

typedef struct {
    Vec2 points[MOST_POINTS];
    int count;
} Table;

/* The pixels that an arc of an ellipse passes through, each `pixel` wide. */
static void trace_pixels(Table *table, Vec2 radii, double turn, double pixel) {
    table->count = 0;
    for (int k = 0; k <= 20 * SAMPLES; k++) {
        const double angle = turn * k / (20 * SAMPLES);
        const Vec2 at = {pixel * round(radii.x * cos(angle)), pixel * round(radii.y * sin(angle))};
        if (k == 0 || vec_distance(at, table->points[table->count - 1]) > 0)
            table->points[table->count++] = at;
    }
}

static double sample_s(const Curve *curve, double k) {
    return curve_start(curve) + curve_range(curve) * k / SAMPLES;
}

static double farthest_point(const Curve *curve, const Table *table) {
    double farthest = 0;
    for (const Vec2 *point = table->points; point < table->points + table->count; point++) {
        double s = 0;
        for (int k = 0; k <= SAMPLES; k += 10)
            if (vec_distance(curve_point(curve, sample_s(curve, k)), *point) <
                vec_distance(curve_point(curve, s), *point))
                s = sample_s(curve, k);
        s = curve_project(curve, *point, s);
        farthest = fmax(farthest, vec_distance(curve_point(curve, s), *point));
    }
    return farthest;
}

static double enclosed_area(const Curve *curve) {
    double area = 0;
    for (int k = 0; k < SAMPLES; k++) {
        const double s = sample_s(curve, k + 0.5);
        area += vec_cross(curve_point(curve, s), curve_derivative(curve, s)) / 2;
    }
    return area * curve_range(curve) / SAMPLES;
}

/* Relative to that of the ellipse, at the same eccentric angle. */
static double curvature_error(const Curve *curve, Vec2 radii) {
    double error = 0;
    for (int k = 0; k < SAMPLES; k++) {
        const Vec2 at = curve_point(curve, sample_s(curve, k));
        const double angle = atan2(at.y / radii.y, at.x / radii.x);
        const double exact =
            radii.x * radii.y / pow(hypot(radii.x * sin(angle), radii.y * cos(angle)), 3);
        error = fmax(error, fabs(curve_curvature(curve, sample_s(curve, k)) / exact - 1));
    }
    return error;
}

static void pixels_give_back_their_ellipse_at_any_scale(void **state) {
    (void)state;
    const struct {
        Vec2 radii;
        double turn, pixel, curvature;
    } arcs[] = {{{100, 100}, 2 * M_PI, 1, 0.005},
                {{30, 30}, 2 * M_PI, 1e-6, 0.04},
                {{160, 80}, 2 * M_PI, 1e3, 0.15},
                {{100, 100}, M_PI, 1, 0.15}};
    for (size_t k = 0; k < sizeof arcs / sizeof *arcs; k++) {
        Arena arena = {0};
        Table table;
        const double pixel = arcs[k].pixel;
        const Vec2 radii = vec_scale(pixel, arcs[k].radii);
        trace_pixels(&table, arcs[k].radii, arcs[k].turn, pixel);
        const Curve curve =
            curve_smoothed(&arena, table.points, table.count, arcs[k].turn > M_PI, pixel);
        assert_below(farthest_point(&curve, &table), pixel);
        assert_near(enclosed_area(&curve) / (arcs[k].turn / 2 * radii.x * radii.y), 1, 3e-3);
        assert_below(curvature_error(&curve, radii), arcs[k].curvature);
        if (!curve.closed)
            assert_near(
                vec_distance(curve_point(&curve, curve_end(&curve)), table.points[table.count - 1]),
                0, 1e-10);
        arena_release(&arena);
    }
}

/* The noise is five times the spacing, so the points double back. */
static void dense_noise_is_averaged_out(void **state) {
    (void)state;
    Arena arena = {0};
    uint64_t seed = 1;
    Table table = {.count = 3001};
    for (int k = 0; k < table.count - 1; k++)
        table.points[k] = (Vec2){cos(k * M_PI / 1500) + random_between(&seed, -0.01, 0.01),
                                 sin(k * M_PI / 1500) + random_between(&seed, -0.01, 0.01)};
    table.points[table.count - 1] = table.points[0];
    const Curve curve = curve_smoothed(&arena, table.points, table.count, true, 0.02);
    assert_near(enclosed_area(&curve), M_PI, 5e-3);
    assert_below(curvature_error(&curve, (Vec2){1, 1}), 0.02);
    arena_release(&arena);
}

/* Down to where only the spline through the points will do. */
static void any_tolerance_is_kept(void **state) {
    (void)state;
    uint64_t seed = 2;
    Table table = {.count = 60};
    for (int k = 0; k < table.count; k++)
        table.points[k] = (Vec2){k * k / 1e3, sin(k * k / 500.0) + random_between(&seed, 0, 1e-3)};
    for (int digits = 0; digits < 10; digits++) {
        Arena arena = {0};
        const double tolerance = pow(10, -digits);
        const Curve curve = curve_smoothed(&arena, table.points, table.count, false, tolerance);
        assert_below(farthest_point(&curve, &table), tolerance);
        arena_release(&arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pixels_give_back_their_ellipse_at_any_scale),
        cmocka_unit_test(dense_noise_is_averaged_out), cmocka_unit_test(any_tolerance_is_kept)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
