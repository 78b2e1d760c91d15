/* The bodies of each row, against integrals over cells and exact motions. */
#include "fem/sample.h"
#include "support/flows.h"
#include "support/folder.h"

#include <stdio.h>
#include <string.h>

static menisk_body body_of(const Simulation *flow, int index) {
    menisk_body body;
    assert_true(menisk_get_body(flow, index, &body));
    return body;
}

/* Of all the cells of a fluid. */
static menisk_body integrate_cells(const Simulation *flow, int fluid) {
    const Space *space = &current_model(flow)->space;
    double volume = 0;
    Vec2 place = {0, 0}, velocity = {0, 0};
    for (int cell = 0; cell < space->mesh->cell_count; cell++) {
        if (mesh_fluid(space->mesh, cell) != fluid)
            continue;
        CellSample at[MAX_CELL_POINTS];
        sample_points(space, current_state(flow), cell, at);
        for (int q = 0; q < space->element.point_count; q++) {
            const double weight =
                space->element.weight[q] * at[q].jacobian * space_girth(space, at[q].x);
            volume += weight;
            place = vec_step(place, weight, at[q].x);
            velocity = vec_step(velocity, weight, at[q].u);
        }
    }
    return (menisk_body){.volume = volume,
                         .x = place.x / volume,
                         .y = place.y / volume,
                         .u = velocity.x / volume,
                         .v = velocity.y / volume};
}

static const char drop_yaml[] =
    "fluids: {oil: {density: 0, viscosity: 1}, water: {density: 0, viscosity: 0.1}}\n"
    "geometry:\n"
    "  shapes:\n"
    "    - {fluid: oil, rectangle: {x: [0, 2], y: [0, 1]}}\n"
    "    - {fluid: water, name: drop, circle: {center: [0.7, 0.35], radius: 0.25}}\n"
    "mesh: {size: 0.25}\n"
    "boundaries:\n"
    "  {left: {velocity: [1 - y^2, 0]}, right: {pressure: 0}, bottom: slip, top: no-slip,\n"
    "   drop: {free_surface: {tension: 1}}}\n"
    "run: [transient: {until: 0.1, step: 0.05}]\n";

#define ON_AXIS "coordinates=axisymmetric\naxis=x\ngeometry.shapes.1.circle.center.1=0\n"

static void fluids_agree_with_integrals_over_their_cells(void **state) {
    (void)state;
    const char *settings[] = {"", "mesh.element=crouzeix-raviart", ON_AXIS};
    for (int k = 0; k < 3; k++) {
        Simulation *flow = flow_solved(drop_yaml, settings[k]);
        const bool planar = k < 2;
        assert_int_equal(menisk_body_count(flow), 2);
        for (int fluid = 0; fluid < 2; fluid++) {
            const menisk_body body = body_of(flow, fluid), cells = integrate_cells(flow, fluid);
            assert_int_equal(body.id, fluid + 1);
            assert_string_equal(body.fluid, fluid ? "water" : "oil");
            assert_near(body.volume / cells.volume, 1, 1e-12);
            assert_near(body.x, cells.x, 1e-9);
            assert_near(body.y, planar ? cells.y : 0, 1e-9);
            assert_above(body.u, 0.4);
            assert_near(body.u, cells.u, 1e-4);
            assert_near(body.v, planar ? cells.v : 0, 1e-4);
        }
        menisk_destroy(flow);
    }
}

/* Compare the last body's velocity at the fourth step with the central difference of its centroid.
 */
static void check_centroid(const char *yaml, const char *settings, double strouhal, Vec2 least) {
    Simulation *flow = flow_of(yaml, settings);
    menisk_body seen[3];
    double t[3];
    flow_step(flow, 3);
    for (int k = 0; k < 3; k++) {
        flow_step(flow, 1);
        seen[k] = body_of(flow, menisk_body_count(flow) - 1);
        t[k] = current_time(flow);
    }
    assert_null(seen[1].fluid);
    assert_near(seen[1].u, strouhal * (seen[2].x - seen[0].x) / (t[2] - t[0]), 1e-3);
    assert_near(seen[1].v, strouhal * (seen[2].y - seen[0].y) / (t[2] - t[0]), 1e-3);
    assert_true(fabs(seen[1].u) >= least.x && fabs(seen[1].v) >= least.y);
    menisk_destroy(flow);
}

#define SHORT_STEPS "run.0.transient={until: 1, step: 0.005}\nmesh={size: 0.25}\n"

static void a_bubble_moves_with_its_centroid_while_it_grows(void **state) {
    (void)state;
    check_centroid(carried_yaml,
                   SHORT_STEPS "rho=0\nstrouhal=2\ngeometry.shapes.1.circle.center.1=0.4\n"
                               "boundaries.bubble.free_surface.volume=pi*R^2*(1 + 2*t)",
                   2, (Vec2){0.5, 0.01});
}

static void a_bubble_on_a_wall_moves_with_the_wall(void **state) {
    (void)state;
    const char *yaml = "coordinates: axisymmetric\n"
                       "fluids: {oil: {density: 0, viscosity: 1}}\n"
                       "geometry:\n"
                       "  shapes:\n"
                       "    - {fluid: oil, rectangle: {x: [0, 1], y: [t, 1.5]}}\n"
                       "    - {name: bubble, circle: {center: [0, 0], radius: 0.5}}\n"
                       "boundaries:\n"
                       "  {left: symmetry, right: slip, bottom: slip, top: {pressure: 0},\n"
                       "   bubble: {free_surface: {tension: 1, volume: constant}}}\n"
                       "run: [transient: {until: 1}]\n";
    check_centroid(yaml, SHORT_STEPS, 1, (Vec2){0, 0.99});
}

/* A pool under gas, with a bubble at a given pressure in it. */
static const char pool_yaml[] =
    "fluids: {oil: {density: 0, viscosity: 1}}\n"
    "geometry:\n"
    "  shapes:\n"
    "    - {name: tank, rectangle: {x: [0, 1], y: [0, 2]}}\n"
    "    - {fluid: oil, name: pool, rectangle: {x: [0, 1], y: [0, 1]}}\n"
    "    - {name: bubble, circle: {center: [0.5, 0.5], radius: 0.25}}\n"
    "mesh: {size: 0.4}\n"
    "boundaries:\n"
    "  {tank: slip, pool_top: {free_surface: {tension: 1}},\n"
    "   bubble: {free_surface: {tension: 1, pressure: 4}}}\n"
    "run: [transient: {until: 0.01, step: 0.01}]\n";

static void only_the_ambient_gas_is_left_out(void **state) {
    (void)state;
    const char *settings[] = {"", "boundaries.pool_top.free_surface.gas={pressure: 1}"};
    for (int closed = 0; closed < 2; closed++) {
        Simulation *flow = flow_of(pool_yaml, settings[closed]);
        assert_int_equal(menisk_body_count(flow), 0);
        flow_step(flow, 1);
        assert_int_equal(menisk_body_count(flow), 2 + closed);
        assert_near(body_of(flow, 0).volume, closed ? 1 : 1 - M_PI / 16, 1e-3);
        assert_near(body_of(flow, 1 + closed).volume, M_PI / 16, 1e-3);
        assert_false(menisk_get_body(flow, 2 + closed, &(menisk_body){0}));
        assert_false(menisk_get_body(flow, -1, &(menisk_body){0}));
        menisk_destroy(flow);
    }
}

static void the_file_has_each_body_of_each_row_in_order_of_id(void **state) {
    Simulation *flow = flow_of(carried_yaml, "output.formats=[]");
    flow->system->body_id[0] = flow->system->last_id = 9;
    assert_done(flow, menisk_set_output(flow, *state, MENISK_OUTPUT_NEW));
    flow_step(flow, 2);
    assert_done(flow, menisk_remesh(flow));
    flow_step(flow, 1);
    assert_int_equal(folder_count(*state, "bodies.csv", "\n"), 7);
    assert_int_equal(folder_count(*state, "bodies.csv", "row,t,id,fluid,volume,x,y,u,v\n0,0,2,,"),
                     1);
    Buffer file = folder_read(*state, "bodies.csv");
    const menisk_body body = body_of(flow, 1);
    const double expected[] = {current_time(flow), body.volume, body.x, body.y, body.u, body.v};
    double read[6];
    assert_int_equal(sscanf(strchr(strstr(file.bytes, "\n2,") + 1, '\n'), /* NOLINT(cert-err34-c) */
                            "\n2,%lf,9,liquid,%lf,%lf,%lf,%lf,%lf\n", read, read + 1, read + 2,
                            read + 3, read + 4, read + 5),
                     6);
    assert_memory_equal(read, expected, sizeof read);
    buffer_release(&file);
    menisk_destroy(flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fluids_agree_with_integrals_over_their_cells),
        cmocka_unit_test(a_bubble_moves_with_its_centroid_while_it_grows),
        cmocka_unit_test(a_bubble_on_a_wall_moves_with_the_wall),
        cmocka_unit_test(only_the_ambient_gas_is_left_out),
        folder_test(the_file_has_each_body_of_each_row_in_order_of_id)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
