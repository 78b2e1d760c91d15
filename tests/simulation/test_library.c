/* The public header, used as a program would use it. */
#include "support/flows.h"
#include "support/folder.h"

#include <string.h>

static double scaled_s(const menisk_point *at, void *factor) {
    return *(double *)factor * at->s;
}

static double wall(const menisk_point *at, void *data) {
    (void)data;
    return 1 + 0.25 * at->s * at->s;
}

static double inflow(const menisk_point *at, void *data) {
    (void)data;
    return at->t * at->y * (1 - at->y);
}

static double tension(const menisk_point *at, void *data) {
    (void)data;
    return 1 + 0.5 * at->x;
}

static double viscosity(const menisk_point *at, void *data) {
    (void)data;
    return 0.5 + 1 / (1 + at->shear_rate);
}

static void functions_give_what_expressions_give(void **state) {
    (void)state;
    const char *settings = "T=0.15\nboundaries.left={velocity: [t*y*(1 - y), 0]}\n"
                           "boundaries.top.free_surface.tension=1 + 0.5*x\n"
                           "fluids.liquid.viscosity=0.5 + 1/(1 + shear_rate)\n"
                           "geometry.spines.base=[s, 0.125*s]\n"
                           "geometry.spines.direction=[0.25*s, 1]\n"
                           "geometry.spines.layers.0.height=1 + 0.25*s*s";
    const double slope = 0.125, lean = 0.25;
    menisk_case *keys = keys_of(film_yaml, "T=0.15\nboundaries.left={velocity: [0, 0]}\n"
                                           "geometry.spines.base=[s, 0]\n"
                                           "geometry.spines.direction=[0, 1]");
    keys_bind(keys, "geometry.spines.base.1", scaled_s, &slope);
    keys_bind(keys, "geometry.spines.direction.0", scaled_s, &lean);
    keys_bind(keys, "geometry.spines.layers.0.height", wall, NULL);
    keys_bind(keys, "boundaries.left.velocity.0", inflow, NULL);
    keys_bind(keys, "boundaries.top.free_surface.tension", tension, NULL);
    keys_bind(keys, "fluids.liquid.viscosity", viscosity, NULL);
    Simulation *flow = flow_from(keys), *written = flow_solved(film_yaml, settings);
    assert_done(flow, menisk_run(flow));
    assert_above(menisk_value(flow, "velocity_norm"), 0.01);
    assert_near(menisk_value(flow, "velocity_norm"), menisk_value(written, "velocity_norm"), 1e-9);
    assert_near(flow_at(flow, 0.5, 0.5).p, flow_at(written, 0.5, 0.5).p, 1e-8);
    menisk_destroy(flow);
    menisk_destroy(written);
}

/* Poiseuille flow, key by key: u = G y (1 - y)/2 and p = G (2 - x). */
static Simulation *channel(const char *run) {
    const char *settings[][2] = {
        {"parameters.G", "8"},
        {"fluids.water", "{density: 0, viscosity: 1}"},
        {"geometry.shapes", "[{fluid: water, rectangle: {x: [0, 2], y: [0, 1]}}]"},
        {"mesh.size", "0.5"},
        {"boundaries", "{left: {pressure: 2*G}, right: {pressure: 0}, top: no-slip}"},
        {"boundaries.bottom", "no-slip"},
        {"monitors.flux", "{integral: u, over: right}"},
        {"run", run}};
    menisk_case *keys = menisk_case_create();
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        assert_int_equal(menisk_case_set(keys, settings[i][0], settings[i][1]), MENISK_OK);
    return flow_from(keys);
}

static const double *field(Simulation *flow, menisk_field which, int expected_count) {
    const double *values = NULL;
    int count = 0;
    assert_done(flow, menisk_get_field(flow, which, &values, &count));
    assert_int_equal(count, expected_count);
    return values;
}

static void arrays_hold_the_solution(void **state) {
    (void)state;
    Simulation *flow = channel("[steady]");
    assert_done(flow, menisk_run(flow));
    menisk_mesh mesh;
    menisk_get_mesh(flow, &mesh);
    const int corners = mesh.nodes_per_cell * mesh.cell_count;
    const double *u = field(flow, MENISK_VELOCITY, 2 * mesh.node_count);
    const double *w = field(flow, MENISK_MESH_VELOCITY, 2 * mesh.node_count);
    const double *p = field(flow, MENISK_PRESSURE, corners);
    const double *vorticity = field(flow, MENISK_VORTICITY, corners);
    for (int i = 0; i < corners; i++) {
        const int place = 2 * mesh.cells[i];
        const double x = mesh.positions[place], y = mesh.positions[place + 1];
        assert_near(u[place], 4 * y * (1 - y), 1e-10);
        assert_near(w[place], 0, 0);
        assert_near(p[i], 8 * (2 - x), 1e-9);
        assert_near(vorticity[i], 8 * y - 4, 1e-9);
    }
    assert_near(field(flow, MENISK_ERROR, mesh.cell_count)[0], 0, 1e-9);
    assert_near(field(flow, MENISK_FLUID, mesh.cell_count)[0], 0, 0);
    const menisk_point at = flow_at(flow, 0.3, 0.2);
    assert_near(at.u, 0.64, 1e-10);
    assert_near(at.p, 13.6, 1e-9);
    assert_near(at.shear_rate, 2.4, 1e-9);
    assert_near(flow_at(flow, 2, 1).u, 0, 1e-10);
    const int last = menisk_column_count(flow) - 1;
    assert_int_equal(menisk_monitor_count(flow), 1);
    assert_string_equal(menisk_column_name(flow, last), "flux");
    assert_near(menisk_row(flow)[last], 8.0 / 12, 1e-10);
    menisk_destroy(flow);
}

static void outlines_follow_the_moving_surface(void **state) {
    (void)state;
    Simulation *flow = flow_solved(carried_yaml, "T=0.1");
    int boundaries = 0, count = 0;
    const double *points = NULL;
    for (; menisk_boundary_name(flow, boundaries); boundaries++)
        assert_done(flow, menisk_get_outline(flow, menisk_boundary_name(flow, boundaries), &points,
                                             &count));
    assert_int_equal(boundaries, 5);
    assert_done(flow, menisk_get_outline(flow, "bubble", &points, &count));
    double area = 0, moment = 0;
    for (const double *a = points; a < points + 2 * (count - 1); a += 2) {
        area += (a[0] * a[3] - a[1] * a[2]) / 2;
        moment += (a[0] * a[3] - a[1] * a[2]) * (a[0] + a[2]) / 6;
    }
    assert_near(-area / menisk_value(flow, "bubble.volume"), 1, 0.01);
    assert_near(moment / area, menisk_value(flow, "bubble.x"), 1e-3);
    menisk_destroy(flow);
}

static void a_parameter_changes_between_steps(void **state) {
    (void)state;
    Simulation *flow = channel("[transient: {until: 2, step: 1}, steady: {set: {G: G/2}}, steady]");
    const double fluxes[] = {0.5, 1, 2, 1, 2};
    for (int k = 0; k < 5; k++) {
        if (k < 3)
            assert_done(flow, menisk_set_parameter(flow, "G", 12 * fluxes[k]));
        flow_step(flow, 1);
        assert_near(menisk_value(flow, "flux"), fluxes[k], 1e-8);
    }
    assert_true(menisk_finished(flow));
    menisk_destroy(flow);
}

static void a_refused_change_changes_nothing(void **state) {
    (void)state;
    Simulation *flow = flow_of(carried_yaml, "T=0.1"), *plain = flow_solved(carried_yaml, "T=0.1");
    flow_step(flow, 3);
    assert_status(flow, menisk_set_parameter(flow, "Sigma", 1), MENISK_BAD_INPUT);
    assert_contains(menisk_message(flow), "Sigma");
    assert_status(flow, menisk_set_parameter(flow, "sigma", NAN), MENISK_BAD_INPUT);
    assert_status(flow, menisk_set_parameter(flow, "rho", -1), MENISK_BAD_INPUT);
    assert_contains(menisk_message(flow), "density");
    assert_done(flow, menisk_run(flow));
    assert_same_flow(flow, plain);
    menisk_destroy(flow);
    menisk_destroy(plain);
}

typedef struct {
    int calls;
    double done;
} Onlooker;

/* Reads all that it may, and cancels at every third row. */
static void watch_run(menisk_simulation *flow, double done, void *data) {
    Onlooker *watch = data;
    const char *text = NULL;
    assert_above(done, watch->calls ? watch->done : -1);
    assert_near(flow_at(flow, 0.1, 0.1).t, menisk_value(flow, "t"), 0);
    assert_done(flow, menisk_describe(flow, &text));
    field(flow, MENISK_ERROR, (int)menisk_value(flow, "elements"));
    watch->done = done;
    if (++watch->calls % 3 == 0)
        menisk_cancel(flow);
}

static void watching_and_cancelling_change_nothing(void **state) {
    (void)state;
    Simulation *flow = flow_of(carried_yaml, ""), *plain = flow_solved(carried_yaml, "");
    Onlooker watch = {0};
    menisk_on_progress(flow, watch_run, &watch);
    int stops = 0;
    while (menisk_run(flow) == MENISK_CANCELLED)
        assert_int_equal(watch.calls, 3 * ++stops);
    assert_true(menisk_finished(flow));
    assert_int_equal(stops, (watch.calls - 1) / 3);
    assert_near(watch.done, 1, 0);
    assert_same_flow(flow, plain);
    menisk_destroy(flow);
    menisk_destroy(plain);
}

typedef struct {
    Simulation *flow;
    int calls_left;
} Fuse;

static double cancelling_tension(const menisk_point *at, void *data) {
    Fuse *fuse = data;
    if (fuse->flow && --fuse->calls_left == 0)
        menisk_cancel(fuse->flow);
    return tension(at, NULL);
}

static void a_steady_solve_is_cancelled_midway_and_goes_on(void **state) {
    (void)state;
    Fuse fuse = {NULL, 100};
    menisk_case *keys = keys_of(film_yaml, "run=[steady]\ngravity=[0, -10]");
    keys_bind(keys, "boundaries.top.free_surface.tension", cancelling_tension, &fuse);
    Simulation *plain = flow_solved(film_yaml, "run=[steady]\ngravity=[0, -10]\n"
                                               "boundaries.top.free_surface.tension=1 + 0.5*x");
    Simulation *flow = fuse.flow = flow_from(keys);
    assert_status(flow, menisk_run(flow), MENISK_CANCELLED);
    assert_false(menisk_finished(flow));
    assert_done(flow, menisk_run(flow));
    assert_near(menisk_value(flow, "crest"), menisk_value(plain, "crest"), 1e-8);
    menisk_destroy(flow);
    menisk_destroy(plain);
}

static void step_from_handler(menisk_simulation *flow, double done, void *data) {
    (void)done, (void)data;
    assert_status(flow, menisk_step(flow), MENISK_BAD_INPUT);
    assert_status(flow, menisk_remesh(flow), MENISK_BAD_INPUT);
}

static void read_everything(Simulation *flow, const char *folder) {
    const char *text = NULL;
    menisk_mesh mesh;
    menisk_get_mesh(flow, &mesh);
    field(flow, MENISK_ERROR, mesh.cell_count);
    flow_at(flow, 0.1, 0.1);
    assert_done(flow, menisk_describe(flow, &text));
    assert_contains(text, "triangles");
    assert_done(flow, menisk_profile(flow, &text));
    assert_contains(text, "factor");
    assert_done(flow, menisk_write_snapshot(flow, path_format("%s/now.vtu", folder).text));
    assert_done(flow, menisk_write_snapshot(flow, path_format("%s/now.html", folder).text));
    assert_int_equal(folder_count(folder, "now.vtu", "</VTKFile>"), 1);
}

static void calls_may_come_in_any_order(void **state) {
    Simulation *flow = flow_of(carried_yaml, "run=[transient: {until: 0.1, step: 0.05}]");
    assert_true(isnan(menisk_value(flow, "t")));
    menisk_on_progress(flow, step_from_handler, NULL);
    for (int k = 0; k < 5; k++) { /* from before the first row to after the last */
        read_everything(flow, *state);
        assert_done(flow, menisk_remesh(flow));
        assert_done(flow, menisk_set_parameter(flow, "sigma", k));
        assert_done(flow, menisk_remesh(flow));
        read_everything(flow, *state);
        menisk_set_threads(flow, k - 1);
        flow_step(flow, 1);
    }
    assert_done(flow, menisk_run(flow));
    assert_near(menisk_value(flow, "step"), 2, 0);
    assert_status(flow, menisk_set_output(flow, *state, MENISK_OUTPUT_REPLACE), MENISK_BAD_INPUT);
    menisk_destroy(flow);
    menisk_destroy(NULL);
}

static void wrong_arguments_are_refused(void **state) {
    Simulation *flow = flow_of(film_yaml, "");
    menisk_point at;
    const double *values = NULL;
    int count = 0;
    const menisk_status refusals[] = {menisk_probe(flow, 0.5, 2, &at),
                                      menisk_probe(flow, NAN, 0, &at),
                                      menisk_get_field(flow, (menisk_field)-1, &values, &count),
                                      menisk_get_outline(flow, "nowhere", &values, &count),
                                      menisk_get_outline(flow, NULL, &values, &count),
                                      menisk_remesh(flow),
                                      menisk_write_snapshot(flow, NULL),
                                      menisk_set_output(flow, NULL, MENISK_OUTPUT_NEW),
                                      menisk_set_output(flow, *state, (menisk_output_mode)7)};
    for (size_t i = 0; i < sizeof refusals / sizeof *refusals; i++)
        assert_int_equal(refusals[i], MENISK_BAD_INPUT);
    assert_true(isnan(menisk_value(flow, "nothing")) && isnan(menisk_value(flow, NULL)));
    assert_null(menisk_column_name(flow, -1));
    assert_null(menisk_boundary_name(flow, -1));
    assert_null(menisk_warning(flow, -1));
    assert_status(flow,
                  menisk_write_snapshot(flow, path_format("%s/no/a.vtu", (char *)*state).text),
                  MENISK_WRITE_FAILED);
    assert_done(flow, menisk_run(flow));
    menisk_destroy(flow);
}

static void one_case_makes_many_simulations(void **state) {
    folder_write(*state, "film.yaml", film_yaml);
    menisk_case *keys = menisk_case_create();
    Simulation *flows[2];
    assert_int_equal(menisk_create(keys, &flows[0]), MENISK_BAD_INPUT);
    assert_int_equal(menisk_case_load(keys, path_format("%s/film.yaml", (char *)*state).text), 0);
    assert_int_equal(menisk_create(keys, &flows[0]), MENISK_OK);
    assert_int_equal(menisk_case_set(keys, "a", "0.1"), MENISK_OK);
    flows[1] = flow_from(keys);
    for (int k = 0; k < 2; k++) {
        flow_step(flows[k], 1);
        assert_near(menisk_value(flows[k], "crest"), k ? 1.1 : 1.2, 1e-9);
        menisk_destroy(flows[k]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(functions_give_what_expressions_give),
        cmocka_unit_test(arrays_hold_the_solution),
        cmocka_unit_test(outlines_follow_the_moving_surface),
        cmocka_unit_test(a_parameter_changes_between_steps),
        cmocka_unit_test(a_refused_change_changes_nothing),
        cmocka_unit_test(watching_and_cancelling_change_nothing),
        cmocka_unit_test(a_steady_solve_is_cancelled_midway_and_goes_on),
        folder_test(calls_may_come_in_any_order),
        folder_test(wrong_arguments_are_refused),
        folder_test(one_case_makes_many_simulations)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
