#include "support/sketch.h"

static void strokes_may_run_either_way(void **state) {
    Sketch *sketch = *state;
    for (unsigned way = 0; way < 16; way++) {
        const double sign = way & 8U ? -1 : 1;
        const Vec2 foot[] = {{0, 0}, {2, 0}, {0, 0}};
        const Vec2 side[] = {{0, sign}, {0, 0}, {0, sign}};
        sketch_clear(sketch);
        sketch_outline(sketch, NULL, 0);
        sketch_line(sketch, "foot", 2, foot + (way & 1U));
        sketch_curve(sketch, "arc", "2*cos(s)", "sin(s)",
                     way & 2U ? (Vec2){0, sign * M_PI_2} : (Vec2){sign * M_PI_2, 0});
        sketch_line(sketch, "side", 2, side + (way >> 2U & 1U));
        const Layout *layout = sketch_layout(sketch);
        assert_int_equal(layout->piece_count, 3);
        assert_near(region_area(layout, 0), M_PI_2, 1e-11);
        assert_near(boundary_length(layout, "foot"), 2, 1e-14);
    }
}

static void formulas_give_a_piece_between_kinks(void **state) {
    Sketch *sketch = *state;
    const struct {
        const char *x, *y;
        Vec2 range;
        int pieces;
        double area, tolerance;
    } arches[] = {
        {"s", "1 - abs(s)", {-1, 1}, 2, 1, 1e-11},
        {"s", "min(1 - abs(s), 0.3)", {-1, 1}, 3, 0.51, 1e-11},
        {"s", "min(1 - s^2, 0.36)", {-1, 1}, 3, 1.952 / 3, 1e-11},
        {"s", "sqrt(1 - s^2)", {-1, 1}, 1, M_PI_2, 1e-7},
        {"s", "if(s < 0, sqrt(1 - s^2), 1 - s^2)", {-1, 1}, 1, M_PI_4 + 2.0 / 3, 1e-7},
        {"cos(s)^3", "sin(s)^3", {0, M_PI}, 2, 3 * M_PI / 16, 1e-6},
        {"s^3", "1 - s^6", {-1, 1}, 1, 4.0 / 3, 1e-8},
        {"cos(s)", "sin(s)", {0, 3.14159}, 1, M_PI_2, 1e-5},
    };
    for (size_t k = 0; k < sizeof arches / sizeof *arches; k++) {
        sketch_clear(sketch);
        sketch_outline(sketch, "wall", 0);
        sketch_line(sketch, NULL, 2, (Vec2[]){{-1, 0}, {1, 0}});
        sketch_curve(sketch, NULL, arches[k].x, arches[k].y, arches[k].range);
        const Layout *layout = sketch_layout(sketch);
        assert_int_equal(layout->piece_count, arches[k].pieces + 1);
        assert_near(region_area(layout, 0), arches[k].area, arches[k].tolerance);
    }
}

static void a_smooth_loop_is_one_closed_piece(void **state) {
    Sketch *sketch = *state;
    sketch_outline(sketch, "flower", 0);
    sketch_curve(sketch, NULL, "(1 + 0.3*cos(5*s))*cos(s)", "-(1 + 0.3*cos(5*s))*sin(s)",
                 (Vec2){0, 2 * M_PI});
    const Layout *layout = sketch_layout(sketch);
    assert_int_equal(layout->piece_count, 1);
    assert_true(layout->pieces[0].curve.closed);
    assert_near(region_area(layout, 0), 1.045 * M_PI, 1e-11);
}

static void tables_close_with_or_without_a_repeat(void **state) {
    Sketch *sketch = *state;
    enum { COUNT = 100 };
    Vec2 points[COUNT + 1];
    for (int k = 0; k <= COUNT; k++)
        points[k] = (Vec2){cos(2 * M_PI * k / COUNT), -sin(2 * M_PI * k / COUNT)};
    for (int count = COUNT; count <= COUNT + 1; count++) {
        sketch_clear(sketch);
        sketch_outline(sketch, "rim", 0);
        sketch_table(sketch, NULL, count, points);
        assert_near(region_area(sketch_layout(sketch), 0), M_PI, 1e-6);
        assert_true(sketch->layout.pieces[0].curve.closed);
    }
    sketch_clear(sketch);
    sketch_outline(sketch, "rim", 0);
    sketch_table(sketch, NULL, COUNT / 2 + 1, points);
    sketch_line(sketch, NULL, 2, (Vec2[]){{1, 0}, {-1, 0}});
    assert_near(region_area(sketch_layout(sketch), 0), M_PI_2, 1e-6);
}

static void a_circle_with_segments_is_a_polygon(void **state) {
    Sketch *sketch = *state;
    Shape *circle = sketch_circle(sketch, "rim", 0, (Vec2){1, 2}, 0.5);
    circle->segments = sketch_number(sketch, 30);
    assert_near(region_area(sketch_layout(sketch), 0), 3.75 * sin(M_PI / 15), 1e-13);
    assert_int_equal(sketch->layout.piece_count, 30);
    circle->segments = sketch_number(sketch, 7.5);
    assert_contains(sketch_refusal(sketch, NULL), "whole number");
}

static const char *polyline_refusal(Sketch *sketch, int count, const Vec2 *vertices) {
    sketch_clear(sketch);
    sketch_outline(sketch, "wall", 0);
    sketch_line(sketch, NULL, count, vertices);
    return sketch_refusal(sketch, NULL);
}

static const char *formula_refusal(Sketch *sketch, const char *x, const char *y, double end) {
    sketch_clear(sketch);
    sketch_outline(sketch, "wall", 0);
    sketch_curve(sketch, NULL, x, y, (Vec2){0, end});
    return sketch_refusal(sketch, NULL);
}

static void faults_are_named_with_their_place(void **state) {
    Sketch *sketch = *state;
    assert_contains(polyline_refusal(sketch, 4, (Vec2[]){{0, 0}, {1, 0}, {1, 1}, {0, 0.01}}),
                    "gap between (0, 0.01) and (0, 0)");
    assert_contains(polyline_refusal(sketch, 5, (Vec2[]){{0, 0}, {1, 1}, {1, 0}, {0, 1}, {0, 0}}),
                    "crosses or touches itself at (0.5, 0.5)");
    assert_contains(polyline_refusal(sketch, 5, (Vec2[]){{0, 0}, {2, 0}, {1, 0}, {1, 1}, {0, 0}}),
                    "itself at (1, 0)");
    assert_contains(polyline_refusal(sketch, 3, (Vec2[]){{0, 0}, {1, 0}, {0, 0}}), "itself");
    assert_contains(polyline_refusal(sketch, 2, (Vec2[]){{1, 1}, {1, 1}}), "no length");
    assert_contains(formula_refusal(sketch, "2 + cos(s)", "3 + sin(2*s)", 2 * M_PI), "at (2, 3)");
    assert_contains(formula_refusal(sketch, "cos(s)", "sin(s)", 4 * M_PI), "itself");
    assert_contains(formula_refusal(sketch, "s", "s > 0.3", 1), "jumps at s = 0.3");
    assert_contains(formula_refusal(sketch, "s", "sqrt(0.5 - s)", 1), "s = ");
    assert_contains(formula_refusal(sketch, "s", "sin(1e7*s)", 1), "varies too fast");
    assert_contains(formula_refusal(sketch, "1", "2", 1), "single point");
    assert_contains(formula_refusal(sketch, "s", "s", 0), "too short");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SKETCH_TEST(strokes_may_run_either_way),
        SKETCH_TEST(formulas_give_a_piece_between_kinks),
        SKETCH_TEST(a_smooth_loop_is_one_closed_piece),
        SKETCH_TEST(tables_close_with_or_without_a_repeat),
        SKETCH_TEST(a_circle_with_segments_is_a_polygon),
        SKETCH_TEST(faults_are_named_with_their_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
