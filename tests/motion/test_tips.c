/* Which bends of a surface are tips, on curves that are given by their curvature. */
#include "motion/tips.h"
#include "support/check.h"

enum { NODES = 2001, MAX_BENDS = 2 };

/* A Gaussian peak of curvature. Places and widths are shares of the curve, whose length is 1. */
typedef struct {
    double place, width, turn;
} Peak;

typedef struct {
    int nodes[NODES];
    Vec2 x[NODES];
    double along[NODES];
    bool claimed[NODES];
    Tip tips[NODES];
    Chain chain;
    Polyline line;
} Surface;

static void draw(Surface *self, const Peak peaks[MAX_BENDS]) {
    const double step = 1.0 / (NODES - 1);
    self->x[0] = (Vec2){0, 0};
    for (int i = 1; i < NODES; i++) {
        double angle = 0;
        for (const Peak *peak = peaks; peak < peaks + MAX_BENDS && peak->width > 0; peak++)
            angle += peak->turn / 2 * erf(((i - 0.5) * step - peak->place) / peak->width);
        self->nodes[i] = i;
        self->x[i] = vec_step(self->x[i - 1], step, (Vec2){cos(angle), sin(angle)});
    }
    self->chain = (Chain){.node_count = NODES, .nodes = self->nodes};
    self->line = polyline_make(&self->chain, self->x, self->along);
}

static int find(Surface *self, const Peak peaks[MAX_BENDS]) {
    draw(self, peaks);
    return tips_find(&self->line, NULL, self->claimed, self->tips);
}

#define PEAKS(...) ((const Peak[MAX_BENDS]){__VA_ARGS__})

static void a_sharp_bend_is_found_and_followed(void **state) {
    Surface *surface = *state;
    assert_int_equal(find(surface, PEAKS({0.4, 0.005, 2})), 1);
    assert_int_equal(surface->tips[0].node, 800);
    draw(surface, PEAKS({0.402, 0.005, 2}));
    assert_near(tip_locate(&surface->tips[0], &surface->line), 0.402, 1e-5);
}

static void a_tip_off_the_centre_of_its_bend_stays_where_it_is(void **state) {
    Surface *surface = *state;
    assert_int_equal(find(surface, PEAKS({0.4, 0.004, 1}, {0.406, 0.008, 1})), 1);
    const Tip *tip = &surface->tips[0];
    assert_near(tip_locate(tip, &surface->line), surface->along[tip->node], 1e-12);
}

static void a_blunt_bend_is_no_tip(void **state) {
    assert_int_equal(find(*state, PEAKS({0.5, 0.03, 2})), 0);
}

static void nor_is_a_ripple(void **state) {
    assert_int_equal(find(*state, PEAKS({0.5, 0.001, 0.3})), 0);
}

static void nor_is_a_bend_beside_an_end(void **state) {
    assert_int_equal(find(*state, PEAKS({0.015, 0.005, 2})), 0);
}

static void a_tip_fades_when_its_bend_opens(void **state) {
    Surface *surface = *state;
    assert_int_equal(find(surface, PEAKS({0.4, 0.005, 2})), 1);
    assert_false(tip_has_faded(&surface->tips[0], &surface->line));
    draw(surface, PEAKS({0.4, 0.01, 2}));
    assert_true(tip_has_faded(&surface->tips[0], &surface->line));
}

int main(void) {
    static Surface surface;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(a_sharp_bend_is_found_and_followed, &surface),
        cmocka_unit_test_prestate(a_tip_off_the_centre_of_its_bend_stays_where_it_is, &surface),
        cmocka_unit_test_prestate(a_blunt_bend_is_no_tip, &surface),
        cmocka_unit_test_prestate(nor_is_a_ripple, &surface),
        cmocka_unit_test_prestate(nor_is_a_bend_beside_an_end, &surface),
        cmocka_unit_test_prestate(a_tip_fades_when_its_bend_opens, &surface)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
