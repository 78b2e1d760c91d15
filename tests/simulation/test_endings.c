/* How runs end: on bad input, on failure, at a contact, and when they are told to. */
#include "mesh/quality.h"
#include "support/flows.h"
#include "support/folder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void bad_input_is_refused_with_its_cause(void **state) {
    (void)state;
    const char *cases[][2] = {
        {"boundaries.top=null", "top"},
        {"fluids.liquid.viscosity=-1", "viscosity"},
        {"fluids.liquid.viscosity=shear_rate - 1", "viscosity"},
        {"geometry.shapes.1={name: bubble, outline: [line: [[0.5, 0.3], [1, 0.7], [1, 0.3], "
         "[0.5, 0.8], [0.5, 0.3]]]}",
         "cross"},
        {"boundaries.left.velocity.0=sqrt(y - 0.5)", "boundaries.left.velocity"},
        {"boundaries.bubble.free_surface.tension=log(x - 0.7)", "tension"},
        {"boundaries.bubble.free_surface.tension=x - 0.7", "negative"},
        {"body_force=[0, sqrt(x - 1)]", "body_force"},
        {"initial.velocity=[1/x, 0]", "initial.velocity"},
        {"boundaries.right=no-slip", "net inflow"},
        {"fix_pressure={at: [0.7, 0.5]}", "not in the fluid"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        menisk_case *keys = keys_of(carried_yaml, cases[i][0]);
        Simulation *flow = NULL;
        if (menisk_create(keys, &flow) != MENISK_BAD_INPUT || flow)
            fail_msg("%s was not refused", cases[i][0]);
        assert_contains(menisk_case_message(keys), cases[i][1]);
        menisk_case_destroy(keys);
    }
}

/* Run until it ends as expected, and see that the results so far are whole. */
static Simulation *run_to_failure(const char *folder, const char *yaml, const char *settings,
                                  menisk_status expected) {
    Simulation *flow = flow_of(yaml, settings);
    assert_done(flow, menisk_set_output(flow, folder, MENISK_OUTPUT_REPLACE));
    assert_status(flow, menisk_run(flow), expected);
    assert_false(menisk_finished(flow));
    const int lines = flow->run.rows + 1;
    assert_int_equal(folder_count(folder, "trace.csv", "\n"), lines);
    assert_int_equal(folder_count(folder, "trace.csv", ","),
                     lines * (menisk_column_count(flow) - 1));
    assert_int_equal(folder_count(folder, "frames.pvd", "</VTKFile>"), 1);
    assert_true(folder_has(folder, "report.html"));
    assert_int_equal(mesh_find_folded(flow->system->mesh,
                                      model_position(current_model(flow), current_state(flow))),
                     NONE);
    return flow;
}

static void input_that_goes_bad_later_is_named_too(void **state) {
    const char *cases[][2] = {
        {"boundaries.bottom={velocity: [sqrt(0.22 - t), 0]}", "boundaries.bottom.velocity"},
        {"boundaries.top.free_surface.tension=0.22 - t", "negative"},
        {"boundaries.top=no-slip\nboundaries.bottom={velocity: [0, t > 0.22]}", "net inflow"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Simulation *flow = run_to_failure(*state, film_yaml, cases[i][0], MENISK_BAD_INPUT);
        assert_contains(menisk_message(flow), cases[i][1]);
        assert_near(menisk_value(flow, "t"), 0.2, 1e-12);
        menisk_destroy(flow);
    }
}

/* No surface of tension 1 can span a dof of half-width 1 against a pressure of 3. */
static void a_solve_that_fails_says_why_and_keeps_the_rows_before(void **state) {
    Simulation *flow = run_to_failure(*state, film_yaml,
                                      "a=0\nboundaries.right=no-slip\nparameters.P=0.1\n"
                                      "boundaries.bottom={pressure: P}\n"
                                      "run=[steady, steady: {set: {P: 3}}]",
                                      MENISK_SOLVER_FAILED);
    assert_contains(menisk_message(flow), "no steady state");
    assert_int_equal(flow->run.rows, 1);
    assert_int_equal(folder_count(*state, "report.html", "no steady state"), 1);
    menisk_destroy(flow);
}

/* Returns where the message says that it happened. */
static Vec2 check_contact_stop(const char *folder, const char *settings, const char *what,
                               double *t) {
    Simulation *flow = run_to_failure(folder, carried_yaml, settings, MENISK_SOLVER_FAILED);
    assert_contains(menisk_message(flow), what);
    assert_contains(menisk_message(flow), "'bubble'");
    char *rest = strstr(menisk_message(flow), " at (");
    assert_non_null(rest);
    Vec2 at;
    at.x = strtod(rest + strlen(" at ("), &rest);
    at.y = strtod(rest + strlen(","), &rest);
    *t = strtod(rest + strlen(") at t = "), NULL);
    assert_near(*t, menisk_value(flow, "t"), 1e-5);
    assert_near(menisk_value(flow, "bubble.volume") / (M_PI * 0.25 * 0.25), 1, 1e-4);
    menisk_destroy(flow);
    return at;
}

#define CONTACT "T=2\nrho=0\nmesh={size: 0.4}\noutput.every=1\ntopology.on_contact=stop\n"

/* In a uniform stream the bubble stays round, and its front reaches x = 2 at t = 1.05. */
static void a_bubble_stops_at_the_outlet(void **state) {
    double t = 0;
    const Vec2 at = check_contact_stop(*state,
                                       CONTACT "boundaries.left={velocity: [1, 0]}\n"
                                               "boundaries.top=slip\nboundaries.bottom=slip\n"
                                               "boundaries.right={velocity: [1, 0]}",
                                       "'bubble' touches 'right'", &t);
    assert_near(t, 1.05, 0.01);
    assert_near(at.x, 2, 0.01);
    assert_near(at.y, 0.5, 0.05);
}

static void a_bubble_stops_at_a_wall_that_sucks(void **state) {
    double t = 0;
    const Vec2 at = check_contact_stop(*state,
                                       CONTACT "U=0\nboundaries.top=open\n"
                                               "boundaries.bottom={velocity: [0, -1]}",
                                       "'bubble' touches 'bottom'", &t);
    assert_near(at.y, 0, 0.01);
    assert_near(t, 0.25, 0.1);
}

/* A flow that converges on x = 1 presses two bubbles together there. */
static void a_bubble_stops_at_another(void **state) {
    double t = 0;
    const Vec2 at = check_contact_stop(
        *state,
        CONTACT "T=20\nsigma=10\ngeometry.shapes.0.rectangle.y=[-0.5, 1.5]\n"
                "geometry.shapes.2={name: other, circle: {center: [1.3, 0.5], radius: R}}\n"
                "boundaries.other={free_surface: {tension: sigma, volume: constant}}\n"
                "boundaries.left={velocity: [1 - x, y - 0.5]}\nboundaries.right={velocity: [1 - x, "
                "y - 0.5]}\n"
                "boundaries.top={velocity: [1 - x, y - 0.5]}\nboundaries.bottom={velocity: [1 - x, "
                "y - 0.5]}",
        "'other'", &t);
    assert_near(at.x, 1, 0.05);
    assert_near(at.y, 0.5, 0.2);
}

static void output_times_are_met_without_slivers(void **state) {
    const char *steps[] = {"{until: 1.01, tolerance: 1e-3}", "{until: 1.001, step: 0.033}",
                           "{until: 1.0000001, step: 0.05}"};
    for (int k = 0; k < 3; k++) {
        char settings[128];
        snprintf(settings, sizeof settings, "output.every=0.1\nrun.0.transient=%s", steps[k]);
        Simulation *flow = flow_of(film_yaml, settings);
        assert_done(flow, menisk_set_output(flow, *state, MENISK_OUTPUT_REPLACE));
        flow_step(flow, 1);
        int marks = 0;
        for (double last_step = 0; !menisk_finished(flow);) {
            const double before = menisk_value(flow, "t");
            flow_step(flow, 1);
            const double t = menisk_value(flow, "t");
            assert_above(t - before, 0.25 * last_step);
            last_step = t - before;
            marks += t == round(10 * t) / 10;
        }
        assert_in_range(marks, 9, 10); /* the last joins the end if that is close */
        assert_int_equal(folder_count(*state, "frames.pvd", "<DataSet"), marks + 2);
        menisk_destroy(flow);
    }
}

static void stop_when_ends_a_stage_at_the_first_row_where_it_holds(void **state) {
    (void)state;
    Simulation *flow = flow_of(film_yaml, "T=9\nrun.0.transient.stop_when=crest < 1.1\n"
                                          "run.1={transient: {until: T, stop_when: step >= 2}}");
    do
        flow_step(flow, 1);
    while (menisk_value(flow, "crest") >= 1.1);
    const double t = menisk_value(flow, "t");
    assert_near(menisk_value(flow, "stage"), 0, 0);
    flow_step(flow, 1);
    assert_near(menisk_value(flow, "stage"), 1, 0);
    assert_near(menisk_value(flow, "t"), t, 0);
    assert_done(flow, menisk_run(flow));
    assert_near(menisk_value(flow, "step"), 2, 0);
    menisk_destroy(flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_input_is_refused_with_its_cause),
        folder_test(input_that_goes_bad_later_is_named_too),
        folder_test(a_solve_that_fails_says_why_and_keeps_the_rows_before),
        folder_test(a_bubble_stops_at_the_outlet),
        folder_test(a_bubble_stops_at_a_wall_that_sucks),
        folder_test(a_bubble_stops_at_another),
        folder_test(output_times_are_met_without_slivers),
        cmocka_unit_test(stop_when_ends_a_stage_at_the_first_row_where_it_holds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
