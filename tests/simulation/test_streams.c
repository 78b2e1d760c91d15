/* Inlets and outlets through the C API. */
#include "support/flows.h"

static const char slit[] =
    "parameters: {Q: 1}\n"
    "fluids: {oil: {density: 0, viscosity: 1}}\n"
    "geometry: {spines: {along: [0, 1], columns: [2], layers: [{fluid: oil, rows: 2, height: "
    "1}]}}\n"
    "boundaries: {left: {flow_rate: Q}, right: {outflow: {pressure: 0}}, bottom: no-slip, top: "
    "no-slip}\n"
    "run: [transient: {until: 1, step: 0.25}]\n";

static double ramp(const menisk_point *at, void *slope) {
    return *(const double *)slope * at->t;
}

static void functions_give_the_rate_and_the_pressure(void **state) {
    (void)state;
    const double rate = 2, pressure = 5;
    menisk_case *keys = keys_of(slit, "");
    keys_bind(keys, "boundaries.left.flow_rate", ramp, &rate);
    keys_bind(keys, "boundaries.right.outflow.pressure", ramp, &pressure);
    Simulation *flow = flow_from(keys);
    assert_done(flow, menisk_run(flow));
    assert_near(flow_at(flow, 0.5, 0.5).u, 1.5 * rate, 1e-9);
    assert_near(flow_at(flow, 0, 0.5).p, pressure + 12 * rate, 1e-8);
    menisk_destroy(flow);
}

static void a_parameter_changes_the_rate_within_a_run(void **state) {
    (void)state;
    Simulation *flow = flow_of(slit, "");
    flow_step(flow, 2);
    assert_done(flow, menisk_set_parameter(flow, "Q", -4));
    assert_done(flow, menisk_run(flow));
    assert_near(flow_at(flow, 0.5, 0.5).u, -6, 1e-9);
    menisk_destroy(flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(functions_give_the_rate_and_the_pressure),
                                       cmocka_unit_test(a_parameter_changes_the_rate_within_a_run)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
