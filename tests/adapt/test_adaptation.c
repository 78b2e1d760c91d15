/* The error estimate against known errors, and what a remesh must leave as it was. */
#include "support/exact.h"

#include <stdio.h>

static double estimated_error(Simulation *flow) {
    const double *errors = NULL;
    int count = 0;
    double sum = 0;
    assert_done(flow, menisk_get_field(flow, MENISK_ERROR, &errors, &count));
    for (int cell = 0; cell < count; cell++)
        sum += errors[cell] * errors[cell];
    return sqrt(sum);
}

static void the_estimate_follows_the_true_error(void **state) {
    (void)state;
    for (int k = 0; k < 8; k++) {
        char settings[128];
        const bool triangles = k & 1;
        snprintf(settings, sizeof settings, "mesh={element: %s, resolution: %d%s}",
                 k & 2 ? "crouzeix-raviart" : "taylor-hood", k & 4 ? 3 : 1,
                 triangles ? ", size: 0.3" : "");
        Simulation *flow = exact_solved(
            &planar_eddies, triangles ? curved_triangles : curved_quadrilaterals, settings);
        assert_near(estimated_error(flow) / exact_errors(&planar_eddies, flow).strain, 1, 0.25);
        menisk_destroy(flow);
    }
}

/* Stokes flow round a corner of 270 degrees, with the stream function r^(1 + a) psi(angle), where
 * sin(3 pi a/2) = a. The pressure is left out. */
static FlowValue corner_at(double x, double y) {
    const double a = 0.54448373678246, c = cos(1.5 * M_PI * a);
    const double phi = atan2(y, x) + (y < 0 && x < -y ? 2 * M_PI : 0);
    const double up = (1 + a) * phi, down = (1 - a) * phi;
    const double psi = c * (sin(up) / (1 + a) - sin(down) / (1 - a)) - cos(up) + cos(down);
    const double slope = c * (cos(up) - cos(down)) + (1 + a) * sin(up) - (1 - a) * sin(down);
    const double size = pow(hypot(x, y), a);
    return (FlowValue){size * ((1 + a) * sin(phi) * psi + cos(phi) * slope),
                       size * (sin(phi) * slope - (1 + a) * cos(phi) * psi), 0};
}

static void adaptation_beats_uniform_refinement_at_a_corner(void **state) {
    (void)state;
    const ExactFlow corner = {corner_at, false, 0};
    const char *geometry = "shapes: [{fluid: liquid, outline: ["
                           "{name: right, line: [[0, -1], [0, 0], [1, 0], [1, 1]]},"
                           "{name: top, line: [[1, 1], [-1, 1]]},"
                           "{name: left, line: [[-1, 1], [-1, -1]]},"
                           "{name: bottom, line: [[-1, -1], [0, -1]]}]}]";
    Simulation *uniform = exact_solved(&corner, geometry, "mesh.size=0.1");
    Simulation *adapted = exact_solved(&corner, geometry, "mesh.adapt={max_error: 3e-3}");
    assert_above(menisk_value(adapted, "remeshes"), 0);
    assert_below(menisk_value(adapted, "unknowns"), menisk_value(uniform, "unknowns"));
    assert_below(exact_errors(&corner, adapted).velocity,
                 exact_errors(&corner, uniform).velocity / 5);
    menisk_destroy(uniform);
    menisk_destroy(adapted);
}

static void a_hundred_remeshes_leave_a_bubble_at_rest_as_it_was(void **state) {
    (void)state;
    Simulation *flow = flow_of(carried_yaml, "U=0\nmesh={size: 0.4}\nrun=[steady, steady]");
    const char *extents[] = {"bubble.xmin", "bubble.xmax", "bubble.ymin", "bubble.ymax"};
    double before[4];
    flow_step(flow, 1);
    const double volume = menisk_value(flow, "bubble.volume");
    for (int k = 0; k < 4; k++)
        before[k] = menisk_value(flow, extents[k]);
    for (int k = 0; k < 100; k++)
        assert_done(flow, menisk_remesh(flow));
    assert_ok(simulation_measure(flow), &flow->error); /* without a solve to mend anything */
    assert_near(menisk_value(flow, "remeshes"), 100, 0);
    assert_near(menisk_value(flow, "bubble.volume") / volume, 1, 1e-10);
    for (int k = 0; k < 4; k++)
        assert_near(menisk_value(flow, extents[k]), before[k], 1e-5 * 0.25);
    menisk_destroy(flow);
}

static void each_body_keeps_its_volume_through_a_remesh(void **state) {
    (void)state;
    const char *volumes[] = {"bubble.volume", "drop.volume", "liquid.volume"};
    Simulation *flow = flow_of(
        carried_yaml,
        "mesh={size: 0.4}\nfluids.oil={density: 2, viscosity: 3}\n"
        "geometry.shapes.2={name: drop, fluid: oil, circle: {center: [1.3, 0.4], radius: 0.2}}\n"
        "boundaries.drop={free_surface: {tension: 0.3}}\n"
        "boundaries.bubble={free_surface: {tension: 0.3, pressure: 20}}\n"
        "run=[transient: {until: 1, step: 0.04}]");
    flow_step(flow, 6);
    double before[3];
    for (int k = 0; k < 3; k++)
        before[k] = menisk_value(flow, volumes[k]);
    assert_done(flow, menisk_remesh(flow));
    assert_ok(simulation_measure(flow), &flow->error);
    for (int k = 0; k < 3; k++)
        assert_near(menisk_value(flow, volumes[k]) / before[k], 1, 1e-10);
    menisk_destroy(flow);
}

/* The largest relative change that a remesh makes to the pressures of the next steps. */
static double pressure_jump(const char *element, double step) {
    char settings[256];
    snprintf(settings, sizeof settings,
             "rho=10\nmesh={size: 0.4, element: %s}\n"
             "run=[transient: {until: 0.2, step: 0.02}, transient: {until: 1, step: %g}]",
             element, step);
    Simulation *remeshed = flow_of(carried_yaml, settings),
               *plain = flow_of(carried_yaml, settings);
    double jump = 0;
    flow_step(remeshed, 16);
    flow_step(plain, 16);
    assert_done(remeshed, menisk_remesh(remeshed));
    for (int k = 0; k < 3; k++) {
        flow_step(remeshed, 1);
        flow_step(plain, 1);
        for (int i = 0; i < 2; i++) {
            const char *column = i ? "inlet" : "bubble.pressure";
            jump =
                fmax(jump, fabs(menisk_value(remeshed, column) / menisk_value(plain, column) - 1));
        }
    }
    menisk_destroy(remeshed);
    menisk_destroy(plain);
    return jump;
}

static void the_jump_in_pressure_does_not_grow_as_the_step_shrinks(void **state) {
    (void)state;
    const char *elements[] = {"taylor-hood", "crouzeix-raviart"};
    for (int k = 0; k < 2; k++) {
        const double jump = pressure_jump(elements[k], 1e-2);
        assert_below(jump, 0.01);
        assert_below(pressure_jump(elements[k], 1e-4), 2 * jump);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_estimate_follows_the_true_error),
        cmocka_unit_test(adaptation_beats_uniform_refinement_at_a_corner),
        cmocka_unit_test(a_hundred_remeshes_leave_a_bubble_at_rest_as_it_was),
        cmocka_unit_test(each_body_keeps_its_volume_through_a_remesh),
        cmocka_unit_test(the_jump_in_pressure_does_not_grow_as_the_step_shrinks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
