/* What the Jacobian of a steady state gives besides: the tangent of its branch. */
#include "simulation/stages/steady_attempt.h"
#include "solve/arclength.h"
#include "support/check.h"
#include "support/flows.h"

static const char channel_yaml[] =
    "parameters: {G: 8}\n"
    "fluids: {liquid: {density: 1, viscosity: 1}}\n"
    "geometry: {spines: {along: [0, 1], columns: [12],"
    " layers: [{fluid: liquid, rows: 12, height: 1}]}}\n"
    "boundaries: {left: {pressure: G}, right: {pressure: 0}, bottom: no-slip, top: no-slip}\n"
    "run: [steady]\n";

static Status set_gradient(void *data, double value, double *state, Error *error) {
    (void)error;
    const Simulation *flow = data;
    assert_ptr_not_equal(state, NULL);
    scope_override(flow->spec->scope, 0, value);
    return STATUS_OK;
}

/* Poiseuille flow is linear in G, so the tangent is the flow itself. Factors in single precision
 * alone give it to about 1e-6. */
static void the_tangent_has_more_digits_than_the_factors(void **state) {
    (void)state;
    Simulation *flow = flow_solved(channel_yaml, "");
    System *system = flow->system;
    Arena arena = {0};
    Branch branch = {set_gradient, flow, steady_instant(system, false), .range = 1e5};
    BranchPoint point = {8, 1, NEW(&arena, double, system_size(system))};
    assert_ok(arclength_tangent(system, &branch, &point, &flow->error), &flow->error);
    system_copy(system, system->trial, current_state(flow));
    system_advance(system, -8 / (point.slope * branch.range), point.direction, system->trial);
    for (int node = 0; node < system->mesh->node_count; node++)
        assert_below(vec_length(state_velocity(system->trial)[node]), 1e-8);
    arena_release(&arena);
    menisk_destroy(flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tangent_has_more_digits_than_the_factors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
