/* When and where the periodic boundaries of a mesh move. */
#include "mesh/quality.h"
#include "support/flows.h"

static const char drop_yaml[] =
    "parameters: {U: 1, x0: 0.9, y0: 0.5, r: 0.2}\n"
    "fluids: {liquid: {density: 0, viscosity: 1}, oil: {density: 0, viscosity: 1}}\n"
    "geometry:\n"
    "  shapes:\n"
    "    - {fluid: liquid, rectangle: {x: [0, 1.5], y: [0, 1]}}\n"
    "    - {name: drop, fluid: oil, circle: {center: [x0, y0], radius: r}}\n"
    "mesh: {size: 0.3}\n"
    "boundaries:\n"
    "  {left: {periodic: right}, bottom: {velocity: [U, 0]}, top: slip,\n"
    "   drop: {free_surface: {tension: 1}}}\n"
    "run: [transient: {until: 10, step: 0.04}]\n"
    "monitors: {drag: {force: x, over: left}}\n";

static int moves(const Simulation *flow) {
    return flow->setup.profile.remeshes[REMESH_SEAM];
}

static void step_to_move(Simulation *flow) {
    for (const int before = moves(flow); moves(flow) == before;)
        flow_step(flow, 1);
}

static double window_start(const Simulation *flow) {
    double least = INFINITY;
    for (int node = 0; node < flow->system->mesh->node_count; node++)
        least = fmin(least, flow->system->mesh->x[node].x);
    return least;
}

static void a_drop_that_rests_near_the_seam_leaves_it_there(void **state) {
    (void)state;
    Simulation *flow = flow_of(drop_yaml, "U=0\nx0=1.27");
    flow_step(flow, 4);
    assert_int_equal(moves(flow), 0);
    menisk_destroy(flow);
}

static void the_seam_goes_clear_of_the_drop_and_then_back(void **state) {
    (void)state;
    Simulation *flow = flow_of(drop_yaml, "");
    step_to_move(flow);
    assert_near(window_start(flow), 0.52, 0.04);
    assert_int_equal(flow->system->history.count, MAX_LEVELS);
    assert_near(flow_at(flow, 0.1, 0.3).u, 1, 1e-4);
    assert_status(flow, menisk_probe(flow, 1.6, 0.3, &(menisk_point){0}), MENISK_BAD_INPUT);
    assert_true(isnan(menisk_value(flow, "drag")));
    for (int k = 0; k < 2 && fabs(window_start(flow)) > 1e-12; k++)
        step_to_move(flow);
    assert_near(window_start(flow), 0, 1e-12);
    assert_true(isfinite(menisk_value(flow, "drag")));
    menisk_destroy(flow);
}

static void a_wall_feels_the_small_cells_beyond_the_seam(void **state) {
    (void)state;
    Simulation *flow = flow_of(drop_yaml, "x0=1.485\ny0=0.015\nr=0.01");
    const Mesh *mesh = flow->system->mesh;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        assert_above(triangle_quality(mesh, mesh->x, cell), 0.3);
    menisk_destroy(flow);
}

static void the_two_ends_of_a_layer_are_kept_together(void **state) {
    (void)state;
    Simulation *flow = flow_of(drop_yaml, "boundaries.top={free_surface: {tension: 1}}");
    const End *ends = current_model(flow)->surfaces.ends;
    Vec2 *x = model_position(current_model(flow), current_state(flow));
    x[ends[0].node].y += 1e-5;
    assert_ok(system_relax(flow->system, current_state(flow), &flow->error), &flow->error);
    assert_near(x[ends[0].node].y, x[ends[1].node].y, 1e-15);
    menisk_destroy(flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_drop_that_rests_near_the_seam_leaves_it_there),
        cmocka_unit_test(the_seam_goes_clear_of_the_drop_and_then_back),
        cmocka_unit_test(a_wall_feels_the_small_cells_beyond_the_seam),
        cmocka_unit_test(the_two_ends_of_a_layer_are_kept_together)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
