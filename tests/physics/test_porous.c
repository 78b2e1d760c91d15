/* The porous wall against exact solutions. */
#include "support/flows.h"

#include <stdio.h>

/* Stokes flow that leaks away along a channel of half-width 1. Its stream function is
 * exp(-k x) (A sin(k y) + y cos(k y)), where no slip gives A and Darcy's law gives R. */
static const char leaking_channel[] =
    "parameters: {k: 0.8, A: tan(k) - 1/k, R: 2*cos(k)/(1/cos(k) - sin(k)/k)}\n"
    "fluids: {water: {density: 0, viscosity: 1}}\n"
    "geometry: {shapes: [{fluid: water, rectangle: {x: [0, 2], y: [0, 1]}}]}\n"
    "boundaries:\n"
    "  left: &exact\n"
    "    velocity: ['exp(-k*x)*((A*k + 1)*cos(k*y) - k*y*sin(k*y))',\n"
    "               'k*exp(-k*x)*(A*sin(k*y) + y*cos(k*y))']\n"
    "  right: *exact\n"
    "  bottom: symmetry\n"
    "  top: {porous: {resistance: R, pressure: 5}}\n"
    "run: [steady]\n"
    "monitors:\n"
    "  error: {integral: (p - 5 - 2*k*cos(k*y)*exp(-k*x))^2, over: water}\n"
    "  miss: {integral: (v - k*exp(-k*x)*(A*sin(k*y) + y*cos(k*y)))^2, over: water}\n";

static void a_leaking_channel_converges_at_the_design_order(void **state) {
    (void)state;
    for (int element = 0; element < 2; element++) {
        double pressure[2], velocity[2], cells[2];
        for (int k = 0; k < 2; k++) {
            char settings[96];
            snprintf(settings, sizeof settings, "mesh={element: %s, size: %g}",
                     element ? "crouzeix-raviart" : "taylor-hood", 0.2 / (1 + k));
            Simulation *flow = flow_solved(leaking_channel, settings);
            pressure[k] = sqrt(menisk_value(flow, "error"));
            velocity[k] = sqrt(menisk_value(flow, "miss"));
            cells[k] = menisk_value(flow, "elements");
            menisk_destroy(flow);
        }
        const double refinement = log(cells[1] / cells[0]) / 2;
        assert_below(velocity[1], 1e-5);
        assert_above(log(velocity[0] / velocity[1]) / refinement, 2.8);
        assert_above(log(pressure[0] / pressure[1]) / refinement, 1.8);
    }
}

/* Between two coaxial membranes, u = c/r at a uniform pressure, and each bears 2 mu c/r^2. */
static void radial_flow_crosses_two_membranes(void **state) {
    (void)state;
    Simulation *flow =
        flow_solved("coordinates: axisymmetric\n"
                    "fluids: {oil: {density: 0, viscosity: 0.5}}\n"
                    "geometry: {shapes: [{fluid: oil, rectangle: {x: [1, 2], y: [0, 1]}}]}\n"
                    "boundaries: {left: {porous: {resistance: 3, pressure: 10}},\n"
                    "             right: {porous: {resistance: 4}}, bottom: slip, top: slip}\n"
                    "run: [steady]\n",
                    "");
    assert_near(flow_at(flow, 1.5, 0.5).u * 1.5, 10 / (3.0 / 1 + 4.0 / 2 + (1 - 0.25)), 1e-4);
    menisk_destroy(flow);
}

static const char tank[] =
    "gravity: [0, -2]\n"
    "fluids: {water: {density: 1.5, viscosity: 1}}\n"
    "geometry: {shapes: [{fluid: water, rectangle: {x: [0, 1], y: [0, 1]}}]}\n"
    "boundaries: {left: slip, right: slip, bottom: {porous: {resistance: 3e4}},\n"
    "             top: {free_surface: {tension: 1}}}\n"
    "run: [transient: {until: 2e4}]\n";

/* R dh/dt = -rho g h, as inertia is negligible. */
static void a_tank_drains_through_its_floor_across_remeshes(void **state) {
    (void)state;
    Simulation *flow = flow_solved(tank, "");
    assert_near(menisk_value(flow, "water.volume") / exp(-2), 1, 2e-3);
    assert_above(menisk_value(flow, "remeshes"), 0);
    menisk_destroy(flow);
}

static void no_step_passes_over_a_pulse_of_suction(void **state) {
    (void)state;
    Simulation *flow =
        flow_solved(tank, "gravity=[0, 0]\nfluids.water.density=0\n"
                          "boundaries.bottom.porous.pressure=-30*exp(-((t - 12345)/50)^2)");
    assert_near(menisk_value(flow, "water.volume"), 1 - 30 * 50 * sqrt(M_PI) / 3e4, 2e-4);
    menisk_destroy(flow);
}

/* A pinned cap of half-width 1 and height h has the pressure 2 h/(1 + h^2), and seeps slowly enough
 * to stay a cap. The pull of its contact lines must not add to that. */
static void a_pinned_drop_soaks_in_by_its_own_pressure(void **state) {
    (void)state;
    Simulation *flow = flow_solved(
        "fluids: {ink: {density: 0, viscosity: 1}}\n"
        "geometry:\n"
        "  shapes:\n"
        "    - fluid: ink\n"
        "      outline: [{name: paper, line: [[-1, 0], [1, 0]]},\n"
        "                {name: cap, curve: {x: cos(s), y: sin(s), s: [0, pi]}}]\n"
        "mesh: {size: 0.1}\n"
        "boundaries: {paper: {porous: {resistance: 1e4}}, cap: {free_surface: {tension: 1}}}\n"
        "run: [transient: {until: 5e3}]\n"
        "monitors: {h: {max: y, over: cap}, edge: {max: x, over: paper}, seep: {integral: -v, "
        "over: paper}}\n",
        "");
    const double h = menisk_value(flow, "h");
    assert_below(h, 0.5);
    assert_near(menisk_value(flow, "edge"), 1, 0);
    assert_near(menisk_value(flow, "seep") * 1e4 / 2 / (2 * h / (1 + h * h)), 1, 0.02);
    menisk_destroy(flow);
}

static void a_negative_resistance_is_refused(void **state) {
    (void)state;
    assert_contains(refused_case(tank, "boundaries.bottom.porous.resistance=-1").message,
                    "must be positive");
    menisk_case *keys = keys_of(tank, "boundaries.bottom.porous.resistance=x - 0.5");
    menisk_simulation *flow = NULL;
    assert_int_equal(menisk_create(keys, &flow), MENISK_BAD_INPUT);
    assert_contains(menisk_case_message(keys), "porous.resistance: the resistance is -");
    menisk_case_destroy(keys);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_leaking_channel_converges_at_the_design_order),
        cmocka_unit_test(radial_flow_crosses_two_membranes),
        cmocka_unit_test(a_tank_drains_through_its_floor_across_remeshes),
        cmocka_unit_test(no_step_passes_over_a_pulse_of_suction),
        cmocka_unit_test(a_pinned_drop_soaks_in_by_its_own_pressure),
        cmocka_unit_test(a_negative_resistance_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
