/* What shows only in large or long runs. */
#include "support/flows.h"
#include "support/folder.h"

#include <malloc.h>

static void check_thread_counts(const char *yaml, const char *settings, int threads) {
    Simulation *alone = flow_solved(yaml, settings);
    assert_above(menisk_value(alone, "elements"), 10000); /* smaller meshes use one thread */
    Simulation *flow = flow_of(yaml, settings);
    menisk_set_threads(flow, threads);
    assert_done(flow, menisk_run(flow));
    assert_same_flow(flow, alone);
    menisk_destroy(flow);
    menisk_destroy(alone);
}

static void results_do_not_depend_on_the_thread_count(void **state) {
    (void)state;
    check_thread_counts(carried_yaml,
                        "mesh={size: 0.024}\nrun.0.transient={until: 0.01, step: 0.01}", 2);
    check_thread_counts(layers_yaml, "a=0.001\nmesh.resolution=9\nmesh.element=crouzeix-raviart",
                        3);
}

static double bytes_in_use(void) {
    const struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

/* Arenas grow in blocks, so one mesh may take a block more than the next. */
static double least_bytes_over_steps(Simulation *flow, int steps) {
    double least = INFINITY;
    for (int k = 0; k < steps; k++) {
        flow_step(flow, 1);
        least = fmin(least, bytes_in_use());
    }
    return least;
}

/* A drop that relaxes, so that its meshes stay alike. */
static void memory_stays_flat_over_1000_remeshes(void **state) {
    Simulation *flow = flow_of("fluids: {liquid: {density: 1, viscosity: 1}}\n"
                               "geometry: {shapes: [{name: drop, fluid: liquid, ellipse: {center: "
                               "[0, 0], radii: [1, 1.1]}}]}\n"
                               "mesh: {size: 1, adapt: {max_error: 1, every: 1}}\n"
                               "boundaries: {drop: {free_surface: {tension: 1}}}\n"
                               "run: [transient: {until: 1, step: 0.001}]\n",
                               "");
    assert_done(flow, menisk_set_output(flow, *state, MENISK_OUTPUT_NEW));
    flow_step(flow, 50);
    const double early = least_bytes_over_steps(flow, 100);
    const double volume = menisk_value(flow, "drop.volume");
    flow_step(flow, 750);
    assert_below(least_bytes_over_steps(flow, 100) - early, 1e5);
    assert_done(flow, menisk_run(flow));
    assert_near(menisk_value(flow, "remeshes"), 1000, 0);
    assert_near(menisk_value(flow, "drop.volume") / volume, 1, 1e-10);
    menisk_destroy(flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(results_do_not_depend_on_the_thread_count),
                                       folder_test(memory_stays_flat_over_1000_remeshes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
