/* Monitors over time and the x axis, as a program sees them. */
#include "support/flows.h"

static const char pipe_yaml[] =
    "coordinates: axisymmetric\n"
    "axis: x\n"
    "fluids: {liquid: {density: 0, viscosity: 1}}\n"
    "geometry: {shapes: [{fluid: liquid, rectangle: {x: [0, 3], y: [0, 1]}}]}\n"
    "mesh: {size: 0.5}\n"
    "boundaries: {left: {velocity: [0, 0]}, right: {pressure: 0}, top: no-slip, bottom: symmetry}\n"
    "run: [transient: {until: 2, step: 0.5}]\n"
    "monitors:\n"
    "  flux: {integral: u, over: right}\n"
    "  passed: {integral: flux, over: time}\n"
    "  clock: {mean: 0, over: time}\n";

static double inflow(const menisk_point *at, void *data) {
    (void)data;
    return at->t * (1 - at->y * at->y);
}

static double time_of(const menisk_point *at, void *data) {
    (void)data;
    return at->t;
}

static void a_pipe_along_x_passes_its_volume(void **state) {
    (void)state;
    menisk_case *keys = keys_of(pipe_yaml, "");
    keys_bind(keys, "boundaries.left.velocity.0", inflow, NULL);
    keys_bind(keys, "monitors.clock.mean", time_of, NULL);
    Simulation *flow = flow_from(keys);
    flow_step(flow, 2);
    assert_done(flow, menisk_remesh(flow));
    assert_done(flow, menisk_run(flow));
    assert_near(menisk_value(flow, "passed"), M_PI, 1e-6);
    assert_near(menisk_value(flow, "clock"), 1, 1e-14);
    const menisk_point at = flow_at(flow, 2, 0.5);
    assert_near(at.u, 1.5, 1e-6);
    assert_near(at.v, 0, 1e-6);
    assert_near(at.p, 8, 1e-5);
    menisk_destroy(flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_pipe_along_x_passes_its_volume)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
