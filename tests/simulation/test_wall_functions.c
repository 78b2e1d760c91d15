/* Moving walls through the C API. */
#include "support/flows.h"

static const char gap_yaml[] =
    "fluids: {oil: {density: 1, viscosity: 1}}\n"
    "geometry:\n"
    "  spines: {along: [0, 4], columns: [8], layers: [{fluid: oil, rows: 2, height: 1}]}\n"
    "boundaries: {left: symmetry, right: open, bottom: no-slip, top: no-slip}\n"
    "run: [transient: {until: 1, step: 0.1}]\n"
    "monitors: {out: {integral: u, over: right}}\n";

static const char height_key[] = "geometry.spines.layers.0.height";

/* It rests until t = 0.5. */
static double lid(const menisk_point *at, void *data) {
    const double *depth = data, late = fmax(at->t - 0.5, 0);
    return 1 - *depth * late * late;
}

static Simulation *solved_with_lid(const double *depth) {
    menisk_case *keys = keys_of(gap_yaml, "");
    keys_bind(keys, height_key, lid, depth);
    Simulation *flow = flow_from(keys);
    assert_done(flow, menisk_run(flow));
    return flow;
}

static void a_function_moves_a_wall_as_an_expression_does(void **state) {
    (void)state;
    const double depth = 0.8;
    Simulation *flow = solved_with_lid(&depth);
    Simulation *twin =
        flow_solved(gap_yaml, "geometry.spines.layers.0.height=1 - 0.8*max(t - 0.5, 0)^2");
    assert_near(menisk_value(flow, "out"), 4 * depth, 1e-6);
    assert_near(flow_at(flow, 1, 0.5).p, flow_at(twin, 1, 0.5).p, 1e-4);
    assert_near(flow_at(flow, 1, 0.8).v, -depth, 1e-6);
    menisk_destroy(flow);
    menisk_destroy(twin);
}

static void a_function_that_ignores_time_leaves_its_wall_fixed(void **state) {
    (void)state;
    const double depth = 0;
    Simulation *flow = solved_with_lid(&depth);
    assert_null(current_model(flow)->walls);
    menisk_destroy(flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_function_moves_a_wall_as_an_expression_does),
        cmocka_unit_test(a_function_that_ignores_time_leaves_its_wall_fixed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
