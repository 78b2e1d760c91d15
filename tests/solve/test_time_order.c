/* Time steps on a moving mesh: their order, and the flows that they must keep exactly. */
#include "solve/stepper.h"
#include "support/flows.h"

#include <stdio.h>

/* The flow (a x, -a y) with a = 1 + sin(3t) thins a sheet to h = exp(-integral of a), under the
 * pressure -2 a. The elements hold it exactly, so all error is that of the time steps. */
static const char sheet_yaml[] =
    "parameters: {dt: 0.1, T: 0.48}\n"
    "fluids: {liquid: {density: 1, viscosity: 1}}\n"
    "body_force: [((1 + sin(3*t))^2 + 3*cos(3*t))*x, ((1 + sin(3*t))^2 - 3*cos(3*t))*y]\n"
    "geometry: {shapes: [{fluid: liquid, rectangle: {x: [0, 1], y: [0, 1]}}]}\n"
    "mesh: {size: 0.3}\n"
    "initial: {velocity: [x, -y]}\n"
    "boundaries:\n"
    "  left: symmetry\n"
    "  bottom: symmetry\n"
    "  right: {velocity: [(1 + sin(3*t))*x, free]}\n"
    "  top: {free_surface: {tension: 1}}\n"
    "run: [transient: {until: T, step: dt}]\n"
    "monitors:\n"
    "  height_error: {mean: y - exp((cos(3*t) - 1)/3 - t), over: top}\n"
    "  pressure_error: {mean: p + 2*(1 + sin(3*t)), over: liquid}\n";

typedef struct {
    double height, pressure;
} Errors;

static Errors sheet_errors(const char *more, double step, int remesh_every) {
    char settings[200];
    snprintf(settings, sizeof settings, "dt=%g\n%s", step, more);
    Simulation *flow = flow_of(sheet_yaml, settings);
    for (int row = 0; !menisk_finished(flow); row++) {
        if (remesh_every && row > 0 && row % remesh_every == 0)
            assert_done(flow, menisk_remesh(flow));
        flow_step(flow, 1);
    }
    const Errors errors = {fabs(menisk_value(flow, "height_error")),
                           fabs(menisk_value(flow, "pressure_error"))};
    menisk_destroy(flow);
    return errors;
}

static void assert_second_order(Errors coarse, Errors fine) {
    assert_near(log2(coarse.height / fine.height), 2, 0.2);
    assert_near(log2(coarse.pressure / fine.pressure), 2, 0.2);
}

static void a_thinning_sheet_converges_at_second_order(void **state) {
    (void)state;
    const char *elements[] = {"", "mesh.element=crouzeix-raviart"};
    for (int k = 0; k < 2; k++)
        assert_second_order(sheet_errors(elements[k], 0.02, 0), sheet_errors(elements[k], 0.01, 0));
}

static void the_first_row_has_the_pressure_of_the_start(void **state) {
    (void)state;
    Simulation *flow = flow_of(sheet_yaml, "");
    flow_step(flow, 1);
    assert_near(menisk_value(flow, "pressure_error"), 0, 1e-4);
    menisk_destroy(flow);
}

static void remeshing_every_third_step_keeps_the_order(void **state) {
    (void)state;
    assert_second_order(sheet_errors("", 0.02, 3), sheet_errors("", 0.01, 3));
}

/* The crest of a wave at t = 0.4, after pairs of steps of which the second is `ratio` times the
 * first. */
static double crest_after(const char *settings, int pairs, double ratio) {
    Simulation *flow = flow_of(film_yaml, settings);
    flow_step(flow, 1);
    for (int k = 0; k < 2 * pairs; k++) {
        const int pair = k / 2;
        const double t = 0.4 * (pair + (k % 2 ? 1 : 1 / (1 + ratio))) / pairs;
        StepError estimate;
        assert_ok(stepper_try(flow->system, t, &estimate, &flow->error), &flow->error);
        stepper_accept(flow->system, t);
    }
    const double *points = NULL;
    int count = 0;
    assert_done(flow, menisk_get_outline(flow, "top", &points, &count));
    const double crest = points[points[0] == 0 ? 1 : 2 * count - 1];
    menisk_destroy(flow);
    return crest;
}

static void a_wave_converges_at_second_order_with_even_and_uneven_steps(void **state) {
    (void)state;
    const char *settings[] = {"", "mesh.motion=pseudo-solid", "coordinates=axisymmetric"};
    for (int k = 0; k < 3; k++)
        for (int ratio = 1; ratio <= 2; ratio++) {
            double crest[3];
            for (int level = 0; level < 3; level++)
                crest[level] = crest_after(settings[k], 16 << level, ratio);
            assert_near(log2((crest[0] - crest[1]) / (crest[1] - crest[2])), 2, 0.25);
        }
}

/* Returns the crest, and the number of steps if asked. */
static double crest_of(const char *settings, double *steps) {
    Simulation *flow = flow_solved(film_yaml, settings);
    const double crest = menisk_value(flow, "crest");
    if (steps)
        *steps = menisk_value(flow, "step");
    menisk_destroy(flow);
    return crest;
}

static void the_first_step_errs_at_third_order(void **state) {
    (void)state;
    const double coarse =
        crest_of("T=0.002\ndt=0.002", NULL) - crest_of("T=0.002\ndt=0.002/32", NULL);
    const double fine =
        crest_of("T=0.001\ndt=0.001", NULL) - crest_of("T=0.001\ndt=0.001/32", NULL);
    assert_above(log2(coarse / fine), 2.7);
}

static void adaptive_steps_gain_accuracy_as_the_square_of_their_number(void **state) {
    (void)state;
    double few = 0, many = 0;
    const double exact = crest_of("dt=4e-4", NULL);
    const double coarse = crest_of("run.0.transient={until: T, tolerance: 1e-5}", &few) - exact;
    const double fine = crest_of("run.0.transient={until: T, tolerance: 1e-6}", &many) - exact;
    assert_near(log(coarse / fine) / log(many / few), 2, 0.4);
    assert_near(log10(many / few), 1.0 / 3, 0.06);
}

#define UNIFORM                                                                                    \
    "initial={velocity: [1, 0]}\n"                                                                 \
    "boundaries.bottom={velocity: [1, 0]}\n"                                                       \
    "boundaries.top={velocity: [1, 0]}\n"                                                          \
    "run=[transient: {until: 0.4, step: 0.04}]\n"

static void check_uniform(const char *yaml, const char *settings) {
    Simulation *flow = flow_of(yaml, settings);
    double fastest_node = 0;
    while (!menisk_finished(flow)) {
        const double *u = NULL, *w = NULL;
        int count = 0;
        flow_step(flow, 1);
        assert_done(flow, menisk_get_field(flow, MENISK_VELOCITY, &u, &count));
        assert_done(flow, menisk_get_field(flow, MENISK_MESH_VELOCITY, &w, &count));
        for (int i = 0; i < count; i++) {
            assert_near(u[i], i % 2 ? 0 : 1, 1e-10);
            fastest_node = fmax(fastest_node, fabs(w[i]));
        }
    }
    assert_above(fastest_node, 0.5);
    menisk_destroy(flow);
}

static void a_uniform_flow_stays_uniform_while_the_mesh_moves(void **state) {
    (void)state;
    check_uniform(layers_yaml, UNIFORM "boundaries.wave.free_surface.tension=0");
    check_uniform(carried_yaml, UNIFORM "sigma=0\nboundaries.left={velocity: [1, 0]}\n"
                                        "mesh.element=crouzeix-raviart");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_thinning_sheet_converges_at_second_order),
        cmocka_unit_test(the_first_step_errs_at_third_order),
        cmocka_unit_test(the_first_row_has_the_pressure_of_the_start),
        cmocka_unit_test(remeshing_every_third_step_keeps_the_order),
        cmocka_unit_test(a_wave_converges_at_second_order_with_even_and_uneven_steps),
        cmocka_unit_test(adaptive_steps_gain_accuracy_as_the_square_of_their_number),
        cmocka_unit_test(a_uniform_flow_stays_uniform_while_the_mesh_moves)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
