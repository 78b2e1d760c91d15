/* The counts of the profile, on cases where something else tells what they must be. */
#include "support/flows.h"

#include <stdlib.h>
#include <string.h>

/* The number after a label, or 0 if the profile has no such line. */
static int counted(Simulation *flow, const char *label) {
    const char *text = NULL;
    assert_done(flow, menisk_profile(flow, &text));
    const char *line = strstr(text, label);
    return line ? (int)strtol(line + strlen(label), NULL, 10) : 0;
}

/* A force that comes on suddenly. It notes whenever the solver goes back to an earlier time. */
typedef struct {
    bool solving;
    double latest;
    int returns;
} Spy;

static void note_solve(menisk_simulation *flow, const char *activity, void *data) {
    (void)flow;
    (void)activity;
    ((Spy *)data)->solving = true;
}

static double sudden_force(const menisk_point *at, void *data) {
    Spy *spy = data;
    if (spy->solving) {
        spy->returns += at->t < spy->latest;
        spy->latest = at->t;
        spy->solving = false;
    }
    return at->t > 0.2 ? at->y : 0;
}

static void a_step_that_is_taken_again_has_failed_the_error_test(void **state) {
    (void)state;
    Spy spy = {0};
    menisk_case *keys = keys_of(film_yaml, "run=[transient: {until: T}]\nbody_force=[0, 0]");
    keys_bind(keys, "body_force.0", sudden_force, &spy);
    Simulation *flow = flow_from(keys);
    menisk_on_activity(flow, note_solve, &spy);
    assert_done(flow, menisk_run(flow));
    assert_above(spy.returns, 0);
    assert_int_equal(counted(flow, "  error test:"), spy.returns);
    assert_int_equal(counted(flow, "rejected steps:"), spy.returns);
    menisk_destroy(flow);
}

/* Each failure halves a given step, so the time that the first step reaches tells their number. */
static void check_halvings(const char *settings, double step, const char *cause) {
    Simulation *flow = flow_of(film_yaml, settings);
    flow_step(flow, 2);
    const int halvings = (int)lround(log2(step / menisk_value(flow, "t")));
    assert_above(halvings, 0);
    assert_int_equal(counted(flow, cause), halvings);
    assert_int_equal(counted(flow, "rejected steps:"), halvings);
    menisk_destroy(flow);
}

static void a_step_that_is_halved_has_failed_for_its_cause(void **state) {
    (void)state;
    check_halvings("dt=8\nT=8\nboundaries.top=slip\nfluids.liquid.viscosity=1e-4\n"
                   "body_force=[100*y, 0]",
                   8, "  Newton failure:");
    check_halvings("dt=8\nT=8\nboundaries.bottom={velocity: [0, -2]}", 8, "  inverted element:");
}

static void the_causes_of_remeshes_add_up_to_the_column(void **state) {
    (void)state;
    Simulation *flow = flow_of(carried_yaml, "");
    flow_step(flow, 13); /* the case asks for a mesh after every 6 rows */
    assert_done(flow, menisk_remesh(flow));
    flow_step(flow, 1);
    assert_int_equal(counted(flow, "  schedule:"), 2);
    assert_int_equal(counted(flow, "  request:"), 1);
    assert_int_equal(counted(flow, "remeshes:"), (int)menisk_value(flow, "remeshes"));
    menisk_destroy(flow);
}

static void a_mesh_that_does_not_adapt_is_renewed_for_distortion(void **state) {
    (void)state;
    Simulation *flow = flow_solved(carried_yaml, "mesh.adapt=false\nT=0.8");
    assert_above(menisk_value(flow, "remeshes"), 0);
    assert_int_equal(counted(flow, "  distortion:"), (int)menisk_value(flow, "remeshes"));
    menisk_destroy(flow);
}

static const char cavity_yaml[] = "parameters: {Re: 0, N: 8}\n"
                                  "fluids: {liquid: {density: Re, viscosity: 1}}\n"
                                  "geometry: {spines: {along: [0, 1], columns: [N], layers: "
                                  "[{fluid: liquid, rows: N, height: 1}]}}\n"
                                  "boundaries: {left: no-slip, right: no-slip, bottom: no-slip, "
                                  "top: {velocity: [x*(1 - x), 0]}}\n"
                                  "run: [steady, steady]\n";

static void a_linear_problem_needs_newtons_method_alone(void **state) {
    (void)state;
    Simulation *flow = flow_solved(cavity_yaml, "");
    const char *text = NULL;
    assert_done(flow, menisk_profile(flow, &text));
    assert_string_equal(strstr(text, "rejected steps"),
                        "rejected steps: 0\nremeshes: 0\nLU fallbacks: 0\nsteady states: 2\n"
                        "  Newton: 2 of 2 tries\n");
    menisk_destroy(flow);
}

static void a_very_flat_cavity_needs_double_precision(void **state) {
    (void)state;
    Simulation *flow = flow_solved(cavity_yaml, "geometry.spines.layers.0.height=1e-4");
    assert_int_equal(counted(flow, "  to double precision:"), 2); /* once for each stage */
    assert_int_equal(counted(flow, "LU fallbacks:"), 2);
    menisk_destroy(flow);
}

/* One closed cell has too few velocities for its pressures, so no factors and no strategy serve. */
static void a_singular_matrix_falls_back_to_mumps(void **state) {
    (void)state;
    Simulation *flow = flow_of(cavity_yaml, "N=1");
    assert_status(flow, menisk_run(flow), MENISK_SOLVER_FAILED);
    const int factorisations = flow->setup.profile.calls[PHASE_FACTOR];
    assert_int_equal(counted(flow, "  to MUMPS:"), factorisations);
    assert_int_equal(counted(flow, "  Newton: 0 of"), 1);
    assert_int_equal(counted(flow, "  pseudo-transient continuation: 0 of"), 1);
    assert_int_equal(counted(flow, "  pseudo-time:"), factorisations - 1);
    assert_int_equal(counted(flow, "steady states:"), 0);
    menisk_destroy(flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_step_that_is_taken_again_has_failed_the_error_test),
        cmocka_unit_test(a_step_that_is_halved_has_failed_for_its_cause),
        cmocka_unit_test(the_causes_of_remeshes_add_up_to_the_column),
        cmocka_unit_test(a_mesh_that_does_not_adapt_is_renewed_for_distortion),
        cmocka_unit_test(a_linear_problem_needs_newtons_method_alone),
        cmocka_unit_test(a_very_flat_cavity_needs_double_precision),
        cmocka_unit_test(a_singular_matrix_falls_back_to_mumps)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
