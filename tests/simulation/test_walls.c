/* Walls go on beyond what is wet, and lips do not. */
#include "support/flows.h"

#include <stdio.h>

/* A cap of half-angle `drawn`, on a floor through the origin that is turned by `tilt`. */
static const char cap_yaml[] =
    "parameters: {tilt: 0, drawn: 1.5, g: 30, rho: 1, angle: 120, L: 1,\n"
    "             c: L*cos(tilt), n: L*sin(tilt), a: sin(drawn), b: cos(drawn)}\n"
    "fluids: {liquid: {density: rho/L^2, viscosity: 1}}\n"
    "gravity: [g*n/rho, -g*c/rho]\n"
    "geometry:\n"
    "  shapes:\n"
    "    - fluid: liquid\n"
    "      outline:\n"
    "        - {name: floor, line: [[0, 0], [a*c, a*n]]}\n"
    "        - name: surface\n"
    "          curve: {x: c*sin(s) - n*(cos(s) - b), y: n*sin(s) + c*(cos(s) - b), s: [drawn, 0]}\n"
    "        - {name: middle, line: [[-n*(1 - b), c*(1 - b)], [0, 0]]}\n"
    "mesh: {size: 0.3*L}\n"
    "boundaries: {floor: no-slip, middle: symmetry, surface: {free_surface: {tension: L}}}\n"
    "run: [transient: {until: 0.6, tolerance: 1e-3}]\n";

static double lowest_node(const Simulation *flow, double tilt) {
    const Vec2 *x = model_position(current_model(flow), current_state(flow));
    double lowest = INFINITY;
    for (int node = 0; node < flow->system->mesh->node_count; node++)
        lowest = fmin(lowest, vec_cross((Vec2){cos(tilt), sin(tilt)}, x[node]));
    return lowest;
}

#define SLIDING "boundaries.surface.free_surface.contact_angle={floor: angle}\n"

static void no_node_leaves_its_walls(void **state) {
    (void)state;
    const char *walls[] = {"", SLIDING "boundaries.floor={navier_slip: {length: 0.02*L}}\n",
                           "run=[steady]\n", SLIDING};
    uint64_t seed = 7;
    int stopped = 0;
    for (int k = 0; k < 16; k++) {
        const bool axisymmetric = k / 4 % 2;
        const double tilt = axisymmetric ? 0 : random_between(&seed, -M_PI, M_PI);
        const double length = pow(10, random_between(&seed, -4, 2));
        const double drawn = random_between(&seed, 1.2, 2.6), g = random_between(&seed, 15, 60);
        char settings[512];
        snprintf(settings, sizeof settings,
                 "%scoordinates=%s\ntilt=%.17g\nL=%.17g\ndrawn=%g\ng=%g\nangle=%g", walls[k % 4],
                 axisymmetric ? "axisymmetric" : "planar", tilt, length, drawn, g,
                 random_between(&seed, 130, 180));
        Simulation *flow = flow_of(cap_yaml, settings);
        menisk_status status = MENISK_OK;
        while (status == MENISK_OK && !menisk_finished(flow)) {
            status = menisk_step(flow);
            if (lowest_node(flow, tilt) < -1e-6 * length)
                fail_msg("a node is under the floor with\n%s", settings);
        }
        if (status != MENISK_OK)
            assert_contains(menisk_message(flow), "'surface' touches 'floor'");
        stopped += status != MENISK_OK;
        menisk_destroy(flow);
    }
    assert_int_equal(stopped, 4); /* the steady ones; in time a pinned line rolls */
}

/* A tube of radius 1 whose mouth, at y = 0, a flat surface spans. */
static const char tube_yaml[] =
    "coordinates: axisymmetric\n"
    "fluids: {liquid: {density: 0, viscosity: 1}}\n"
    "geometry: {shapes: [{fluid: liquid, rectangle: {x: [0, 1], y: [-1, 0]}}]}\n"
    "mesh: {size: 0.4}\n"
    "boundaries:\n"
    "  {left: symmetry, right: no-slip, bottom: {velocity: [0, 2*(1 - x^2)]},\n"
    "   top: {free_surface: {tension: 20}}}\n"
    "run: [transient: {until: 2.5, tolerance: 1e-3}]\n"
    "monitors: {widest: {max: x, over: top}}\n";

static void a_drop_bulges_over_the_lip_of_the_tube_that_feeds_it(void **state) {
    (void)state;
    const char *settings[] = {
        "",
        "coordinates=planar\nboundaries.left=no-slip\nboundaries.bottom.velocity.1=6*x*(1 - x)"};
    for (int k = 0; k < 2; k++) {
        Simulation *flow = flow_solved(tube_yaml, settings[k]);
        assert_above(menisk_value(flow, "widest"), 1.1);
        menisk_destroy(flow);
    }
}

static void a_tank_that_is_tipped_keeps_its_walls(void **state) {
    (void)state;
    Simulation *flow = flow_of(
        tube_yaml, "coordinates=planar\nboundaries.left=no-slip\nboundaries.bottom=no-slip\n"
                   "fluids.liquid.density=1\ngravity=[1000, 0]\ntopology.on_contact=stop");
    assert_status(flow, menisk_run(flow), MENISK_SOLVER_FAILED);
    assert_contains(menisk_message(flow), "'top' touches 'right'");
    assert_below(menisk_value(flow, "widest"), 1 + 1e-9);
    menisk_destroy(flow);
}

static void a_floor_goes_on_although_the_liquid_is_fed(void **state) {
    (void)state;
    Simulation *flow = flow_of(
        cap_yaml, "boundaries.middle={velocity: [y*(1 - b - y), 0]}\ntopology.on_contact=stop");
    assert_status(flow, menisk_run(flow), MENISK_SOLVER_FAILED);
    assert_contains(menisk_message(flow), "'surface' touches 'floor'");
    menisk_destroy(flow);
}

static void a_drop_hangs_over_an_edge_that_is_drawn(void **state) {
    (void)state;
    Simulation *flow = flow_solved(
        cap_yaml,
        "g=1\nrun=[steady]\nboundaries={post: no-slip, drop: {free_surface: {tension: 1}}}\n"
        "geometry.shapes=[{fluid: liquid, name: drop, circle: {center: [0, 0.8], radius: "
        "1}}, {name: post, rectangle: {x: [-0.6, 0.6], y: [-1, 0]}}]");
    assert_below(lowest_node(flow, 0), -0.01);
    menisk_destroy(flow);
}

/* The surface is drawn in line with the tube's wall, and sags outward. */
static void a_drop_bulges_over_a_lip_that_it_is_drawn_on(void **state) {
    (void)state;
    Simulation *flow = flow_solved(
        tube_yaml,
        "fluids.liquid.density=1\ngravity=[0, -20]\nrun=[steady]\nboundaries.bottom=no-slip\n"
        "geometry.shapes.0={fluid: liquid, outline: [{name: bottom, line: [[0, -1], [1, -1]]}, "
        "{name: right, line: [[1, -1], [1, 0]]}, {name: top, curve: {x: cos(s), y: sin(s), s: [0, "
        "pi/2]}}, {name: left, line: [[0, 1], [0, -1]]}]}");
    assert_above(menisk_value(flow, "widest"), 1.005);
    menisk_destroy(flow);
}

/* The liquid arches over the end of its floor, and hangs down beyond. */
static void a_wall_stops_short_of_what_is_drawn_in_its_way(void **state) {
    (void)state;
    menisk_destroy(flow_solved(
        cap_yaml, "g=0\nrun.0.transient.until=0.01\ngeometry.shapes.0.outline=["
                  "{name: floor, line: [[0, 0], [1, 0]]}, {name: surface, line: [[1, 0], [1, 0.4], "
                  "[2, 0.4], [2, -1], [3, -1], [3, 1], [0, 1]]}, "
                  "{name: middle, line: [[0, 1], [0, 0]]}]"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_node_leaves_its_walls),
        cmocka_unit_test(a_drop_bulges_over_the_lip_of_the_tube_that_feeds_it),
        cmocka_unit_test(a_tank_that_is_tipped_keeps_its_walls),
        cmocka_unit_test(a_floor_goes_on_although_the_liquid_is_fed),
        cmocka_unit_test(a_drop_hangs_over_an_edge_that_is_drawn),
        cmocka_unit_test(a_drop_bulges_over_a_lip_that_it_is_drawn_on),
        cmocka_unit_test(a_wall_stops_short_of_what_is_drawn_in_its_way)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
