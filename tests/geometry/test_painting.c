#include "support/sketch.h"

static const char *const NAMES[MAX_SKETCH_SHAPES] = {"a", "b", "c", "d", "e", "f", "g", "h"};

static void add_unit_box(Sketch *sketch) {
    sketch_clear(sketch);
    sketch_rectangle(sketch, NULL, 0, (Vec2){0, 0}, (Vec2){1, 1});
}

static void a_half_bubble_splits_the_axis(void **state) {
    Sketch *sketch = *state;
    for (int fluid = NONE; fluid <= 1; fluid++) {
        add_unit_box(sketch);
        sketch_circle(sketch, "bubble", fluid, (Vec2){0, 0.4}, 0.25);
        const Layout *layout = sketch_layout(sketch);
        assert_int_equal(layout->piece_count, 7);
        assert_near(region_area(layout, 1), M_PI / 32, 1e-13);
        assert_near(boundary_length(layout, "left"), fluid == NONE ? 0.5 : 1, 1e-13);
        for (const Piece *piece = layout->pieces; piece < layout->pieces + 7; piece++) {
            const bool is_arc = piece->boundary == boundary_named(layout, "bubble");
            assert_int_equal(piece->owner, is_arc);
            if (is_arc) {
                assert_int_equal(piece->region[LEFT], fluid != NONE);
                assert_true(layout->corners[piece->corner[0]].x == 0);
                assert_true(layout->corners[piece->corner[1]].x == 0);
            } else { /* the whole wall, for the contact point to slide along */
                assert_near(curve_length(&piece->curve, 0, 1), 1, 1e-14);
            }
        }
    }
}

static void a_layer_leaves_the_walls_their_names(void **state) {
    Sketch *sketch = *state;
    add_unit_box(sketch);
    Shape *layer = sketch_rectangle(sketch, "oil", 1, (Vec2){0, 0}, (Vec2){1, 0.3});
    const Layout *layout = sketch_layout(sketch);
    assert_int_equal(layout->piece_count, 7);
    assert_int_equal(layout->boundary_count, 8);
    assert_near(boundary_length(layout, "left") + boundary_length(layout, "bottom"), 2, 1e-14);
    assert_near(boundary_length(layout, "oil_top"), 1, 1e-14);
    assert_near(boundary_length(layout, "oil_left"), 0, 0);
    layer->name = NULL;
    assert_contains(sketch_refusal(sketch, NULL), "near (0.5, 0.3) and needs a condition");
    layer->fluid = 0;
    assert_near(boundary_length(sketch_layout(sketch), "top"), 1, 1e-14);
}

static void tangent_circles_meet_at_one_corner(void **state) {
    Sketch *sketch = *state;
    uint64_t seed = 3;
    for (int k = 0; k < 40; k++) {
        const double angle = k < 8 ? k * M_PI_4 : random_between(&seed, 0, 2 * M_PI);
        const Vec2 way = {cos(angle), sin(angle)};
        sketch_clear(sketch);
        sketch_circle(sketch, "wall", 0, (Vec2){0, 0}, 1);
        sketch_circle(sketch, "a", NONE, vec_scale(0.7, way), 0.3);
        sketch_circle(sketch, "b", 1, vec_scale(0.2, way), 0.2);
        const Layout *layout = sketch_layout(sketch);
        assert_int_equal(layout->corner_count, 2);
        assert_int_equal(layout->piece_count, 4);
        assert_near(region_area(layout, 0), 0.87 * M_PI, 1e-8);
    }
}

static void curves_may_share_a_stretch(void **state) {
    Sketch *sketch = *state;
    sketch_circle(sketch, "wall", 0, (Vec2){0, 0}, 1);
    sketch_outline(sketch, "pool", 1);
    sketch_curve(sketch, NULL, "cos(s)", "sin(s)", (Vec2){-1, 1});
    sketch_line(sketch, NULL, 2, (Vec2[]){{cos(1), sin(1)}, {cos(1), -sin(1)}});
    const Layout *layout = sketch_layout(sketch);
    assert_int_equal(layout->piece_count, 3);
    assert_near(boundary_length(layout, "wall"), 2 * M_PI, 1e-11);
    assert_near(region_area(layout, 1), 1 - sin(2) / 2, 1e-11);

    add_unit_box(sketch);
    sketch_outline(sketch, "ramp", NONE);
    sketch_curve(sketch, NULL, "s", "max(s - 0.4, 0)^2", (Vec2){-1, 2});
    sketch_line(sketch, NULL, 4, (Vec2[]){{2, 2.56}, {2, -1}, {-1, -1}, {-1, 0}});
    layout = sketch_layout(sketch);
    assert_near(region_area(layout, 1), 0.072, 1e-8);
    assert_near(boundary_length(layout, "bottom"), 0.4, 1e-4);
}

static double lens_area(double a, double b, double apart) {
    if (apart >= a + b || apart <= fabs(a - b))
        return apart >= a + b ? 0 : M_PI * pow(fmin(a, b), 2);
    const double alpha = acos((apart * apart + a * a - b * b) / (2 * apart * a));
    const double beta = acos((apart * apart + b * b - a * a) / (2 * apart * b));
    return a * a * (alpha - sin(2 * alpha) / 2) + b * b * (beta - sin(2 * beta) / 2);
}

static void circles_clip_to_a_lens_at_any_scale(void **state) {
    Sketch *sketch = *state;
    uint64_t seed = 5;
    for (int k = 0; k < 100; k++) {
        const double scale = pow(10, random_between(&seed, -9, 6));
        const double radius = random_between(&seed, 0.05, 0.95);
        const double apart = 1 + radius * (1 - 2 * pow(10, random_between(&seed, -6, 0.1)));
        const double angle = random_between(&seed, 0, 2 * M_PI);
        const Vec2 center = {30 * scale, -7 * scale};
        sketch_clear(sketch);
        sketch_circle(sketch, "wall", 0, center, scale);
        sketch_circle(sketch, "drop", k % 2 ? 1 : NONE,
                      vec_step(center, apart * scale, (Vec2){cos(angle), sin(angle)}),
                      radius * scale);
        const Layout *layout = sketch_layout(sketch);
        const double lens = lens_area(1, radius, apart);
        assert_near(region_area(layout, 1) / (scale * scale), lens, 1e-11);
        assert_near(region_area(layout, 0) / (scale * scale), M_PI - lens, 1e-11);
    }
}

enum { GRID = 5 };

/* Rectangles on a coarse grid share sides and corners in every way. */
static void paint_random_rectangle(Sketch *sketch, uint64_t *seed, int painted[GRID][GRID]) {
    const int shape = sketch->domain.shape_count;
    const int x = (int)random_between(seed, 0, GRID);
    const int y = (int)random_between(seed, 0, GRID);
    const int right = (int)random_between(seed, x + 1, GRID + 2);
    const int top = (int)random_between(seed, y + 1, GRID + 2);
    sketch_rectangle(sketch, NAMES[shape], (int)random_between(seed, 0, 3) - 1,
                     (Vec2){x * 0.2, y * 0.2}, (Vec2){right / 5.0, top / 5.0});
    for (int i = x; i < right && i < GRID; i++)
        for (int j = y; j < top && j < GRID; j++)
            painted[i][j] = shape;
}

static void rectangles_cover_the_squares_that_they_should(void **state) {
    Sketch *sketch = *state;
    uint64_t seed = 7;
    for (int trial = 0; trial < 200; trial++) {
        int painted[GRID][GRID] = {{0}};
        int squares[MAX_SKETCH_SHAPES] = {0};
        add_unit_box(sketch);
        for (int k = 0; k < 4; k++)
            paint_random_rectangle(sketch, &seed, painted);
        bool has_fluid = false;
        for (int k = 0; k < GRID * GRID; k++) {
            squares[painted[k / GRID][k % GRID]]++;
            has_fluid |= sketch->domain.shapes[painted[k / GRID][k % GRID]].fluid != NONE;
        }
        if (!has_fluid || squares[1] * squares[2] * squares[3] == 0) {
            assert_contains(sketch_refusal(sketch, NULL), has_fluid ? "nothing shows" : "no room");
            continue;
        }
        const Layout *layout = sketch_layout(sketch);
        for (int k = 0; k < layout->region_count; k++)
            assert_near(region_area(layout, k), 0.04 * squares[k], 1e-12);
    }
}

/* Each is narrower than those before it, so all show, and the last shows whole. */
static void overlapping_ellipses_fill_the_domain(void **state) {
    Sketch *sketch = *state;
    uint64_t seed = 11;
    for (int trial = 0; trial < 30; trial++) {
        add_unit_box(sketch);
        for (int k = 1; k <= 4; k++) {
            const Vec2 center = {random_between(&seed, 0.3, 0.7), random_between(&seed, 0.3, 0.7)};
            sketch_ellipse(sketch, NAMES[k], k % 3 - 1, center, (Vec2){0.8 / k, 0.4 / (k * k)})
                ->angle = sketch_number(sketch, random_between(&seed, 0, 360));
        }
        const Layout *layout = sketch_layout(sketch);
        double sum = 0;
        for (int k = 0; k <= 4; k++) {
            assert_above(region_area(layout, k), 0);
            sum += region_area(layout, k);
        }
        assert_near(sum, 1, 1e-11);
        assert_near(region_area(layout, 4), 0.005 * M_PI, 1e-12);
    }
}

static void empty_shapes_are_refused(void **state) {
    Sketch *sketch = *state;
    add_unit_box(sketch);
    sketch_circle(sketch, "bubble", NONE, (Vec2){1.5, 0.5}, 0.5);
    assert_contains(sketch_refusal(sketch, NULL), "nothing shows");
    add_unit_box(sketch);
    sketch_circle(sketch, "bubble", NONE, (Vec2){0.5, 0.5}, -1);
    assert_contains(sketch_refusal(sketch, NULL), "must be positive");
    add_unit_box(sketch);
    sketch_rectangle(sketch, "plate", NONE, (Vec2){0.5, 0}, (Vec2){0.5, 1});
    assert_contains(sketch_refusal(sketch, NULL), "no area");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SKETCH_TEST(a_half_bubble_splits_the_axis),
        SKETCH_TEST(a_layer_leaves_the_walls_their_names),
        SKETCH_TEST(tangent_circles_meet_at_one_corner),
        SKETCH_TEST(curves_may_share_a_stretch),
        SKETCH_TEST(circles_clip_to_a_lens_at_any_scale),
        SKETCH_TEST(rectangles_cover_the_squares_that_they_should),
        SKETCH_TEST(overlapping_ellipses_fill_the_domain),
        SKETCH_TEST(empty_shapes_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
