/* What sets the level of the pressure, and what a given gas pressure does. */
#include "support/flows.h"

#include <stdio.h>

/* Poiseuille flow in a closed box under gravity: p = C - 8 x - 6 y. */
static const char box_yaml[] = "gravity: [0, -2]\n"
                               "fluids: {liquid: {density: 3, viscosity: 1}}\n"
                               "geometry:\n"
                               "  shapes: [{fluid: liquid, rectangle: {x: [0, 2], y: [0, 1]}}]\n"
                               "mesh: {size: 0.5}\n"
                               "boundaries:\n"
                               "  left: {velocity: [4*y*(1 - y), 0]}\n"
                               "  right: {velocity: [4*y*(1 - y), 0]}\n"
                               "  bottom: no-slip\n"
                               "  top: no-slip\n"
                               "run: [steady, transient: {until: 0.1, step: 0.05}]\n";

static void check_level(const char *settings, double at_origin) {
    Simulation *flow = flow_of(box_yaml, settings);
    while (!menisk_finished(flow)) {
        flow_step(flow, 1);
        assert_near(flow_at(flow, 0.3, 0.8).p, at_origin - 8 * 0.3 - 6 * 0.8, 1e-6);
    }
    assert_null(menisk_warning(flow, 0));
    menisk_destroy(flow);
}

static void the_mean_is_0_unless_something_sets_the_level(void **state) {
    (void)state;
    check_level("", 11);
    check_level("mesh.element=crouzeix-raviart", 11);
}

static void fix_pressure_holds_between_nodes(void **state) {
    (void)state;
    check_level("fix_pressure={at: [1.11, 0.37], value: 5}", 5 + 8 * 1.11 + 6 * 0.37);
    check_level("fix_pressure={at: [2, 1]}\nmesh.element=crouzeix-raviart", 22);
}

static void fix_pressure_warns_where_the_level_is_set(void **state) {
    (void)state;
    Simulation *flow = flow_of(box_yaml, "fix_pressure={at: [1, 0.5]}\nboundaries.right=open");
    assert_contains(menisk_warning(flow, 0), "fix_pressure");
    assert_null(menisk_warning(flow, 1));
    menisk_destroy(flow);
}

/* A quarter of a bubble in a disc of radius 1 whose rim is open. */
static const char gas_yaml[] =
    "parameters: {P: 0}\n"
    "fluids: {liquid: {density: 0, viscosity: 1}}\n"
    "geometry:\n"
    "  shapes:\n"
    "    - fluid: liquid\n"
    "      outline:\n"
    "        - {name: rim, curve: {x: cos(s), y: sin(s), s: [0, pi/2]}}\n"
    "        - {name: mirror, line: [[0, 1], [0, 0], [1, 0]]}\n"
    "    - {name: bubble, circle: {center: [0, 0], radius: 0.4}}\n"
    "mesh: {size: 0.15}\n"
    "boundaries: {rim: open, mirror: symmetry, bubble: {free_surface: {tension: 1, pressure: P}}}\n"
    "run: [transient: {until: 0.4, step: 0.01}]\n";

/* The flow is q/r, with 2 q (1/R^2 - 1) = P - 1/R. */
static double growth(double pressure, double radius) {
    return (pressure - 1 / radius) * radius / (2 * (1 - radius * radius));
}

static void a_bubble_with_a_given_pressure_grows_or_shrinks(void **state) {
    (void)state;
    const double pressures[] = {1, 2.5, 3.5}, step = 1e-4;
    for (int k = 0; k < 3; k++) {
        char settings[32];
        double radius = 0.4;
        for (int i = 0; i < 4000; i++)
            radius += step * growth(pressures[k], radius + step / 2 * growth(pressures[k], radius));
        snprintf(settings, sizeof settings, "P=%g", pressures[k]);
        Simulation *flow = flow_solved(gas_yaml, settings);
        assert_near(sqrt(4 * menisk_value(flow, "bubble.volume") / M_PI), radius, 2e-4);
        assert_near(menisk_value(flow, "bubble.pressure"), pressures[k], 0);
        menisk_destroy(flow);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_mean_is_0_unless_something_sets_the_level),
        cmocka_unit_test(fix_pressure_holds_between_nodes),
        cmocka_unit_test(fix_pressure_warns_where_the_level_is_set),
        cmocka_unit_test(a_bubble_with_a_given_pressure_grows_or_shrinks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
