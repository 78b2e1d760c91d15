/* A flow that nothing drives gains no energy, however coarse its mesh and small its viscosity. */
#include "support/flows.h"

#include <stdio.h>
#include <string.h>

enum { SEEDS = 6 };

static const char box[] = "fluids: {f: {density: 1, viscosity: 1e-7}}\n"
                          "geometry: {shapes: [{fluid: f, rectangle: {x: [0, 1], y: [0, 1]}}]}\n"
                          "mesh: {size: 0.25}\n"
                          "boundaries: {left: slip, right: slip, bottom: no-slip, top: slip}\n"
                          "run: [transient: {until: 1.5, tolerance: 1e-3}]\n"
                          "monitors: {energy: {integral: (u^2 + v^2)/2, over: f}}\n";

static const char pool[] = "gravity=[0, -30]\n"
                           "boundaries.top={free_surface: {tension: 0}}\n"
                           "run.0.transient.until=0.5\n"
                           "topology.on_contact=stop\n"
                           "monitors.energy.integral=(u^2 + v^2)/2 + 30*(y - 0.5)\n";

/* Two eddies of random sizes and places, which the start makes free of divergence. */
static Simulation *stirred(const char *settings, uint64_t seed) {
    double r[6];
    for (int k = 0; k < 6; k++)
        r[k] = random_between(&seed, 2, 9);
    char all[1024];
    snprintf(all, sizeof all,
             "mesh.element=%s\ncoordinates=%s\n"
             "initial.velocity=[x*sin(%g*y + %g)*cos(%g*x), cos(%g*x + %g)*sin(%g*y)]\n%s",
             r[0] < 5.5 ? "taylor-hood" : "crouzeix-raviart",
             r[1] < 5.5 ? "planar" : "axisymmetric\nboundaries.left=symmetry", r[0], r[1], r[2],
             r[3], r[4], r[5], settings);
    return flow_of(box, all);
}

/* The most by which the energy exceeds an earlier value, as a share of the first. Infinite
 * if the run fails, unless its surface folds over. */
static double regain(const char *settings, uint64_t seed) {
    Simulation *flow = stirred(settings, seed);
    flow_step(flow, 1);
    const double first = menisk_value(flow, "energy");
    double lowest = first, most = 0;
    while (!menisk_finished(flow) && most < 0.1 && menisk_step(flow) == MENISK_OK) {
        lowest = fmin(lowest, menisk_value(flow, "energy"));
        most = fmax(most, (menisk_value(flow, "energy") - lowest) / first);
    }
    if (!menisk_finished(flow) && !strstr(menisk_message(flow), "touches itself"))
        most = INFINITY;
    menisk_destroy(flow);
    return most;
}

static double worst_regain(const char *settings) {
    double worst = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++)
        worst = fmax(worst, regain(settings, 7919 * seed));
    return worst;
}

static void eddies_in_a_box(void **state) {
    (void)state;
    assert_below(worst_regain(""), 1e-6);
    assert_above(worst_regain("mesh.stabilisation=off\n"), 0.1);
}

static void eddies_on_spines(void **state) {
    (void)state;
    assert_below(
        worst_regain("mesh.size=null\ngeometry={spines: {along: [0, 1], columns: [4], layers: "
                     "[{fluid: f, rows: 4, height: 1}]}}\n"),
        1e-6);
}

static void eddies_under_a_surface_without_tension(void **state) {
    (void)state;
    assert_below(worst_regain(pool), 2e-3);
}

static void eddies_beside_an_open_boundary(void **state) {
    (void)state;
    assert_below(worst_regain("boundaries.top=open\n"), 1e-4);
    assert_below(worst_regain("boundaries.top={pressure: 0}\n"), 1e-4);
}

/* The work of advection on a flow, from the residual of a state with no pressure or acceleration,
 * over rho U^3 L. The mesh is coarse, and the velocity far from free of divergence. */
static double advection_work(const char *settings) {
    Simulation *flow = stirred(settings, 1);
    System *system = flow->system;
    double *state = current_state(flow), work = 0;
    assert_ok(system_impose(system, 0, state, &flow->error), &flow->error);
    for (int sign = 1; sign >= -1; sign -= 2) { /* what dissipates is even in u, and cancels */
        assert_ok(system_reactions(system, state, NULL, &flow->error), &flow->error);
        for (int i = 0; i < system->model.space.field[FIELD_VELOCITY].end; i++) {
            work += sign * state[i] * system->dof_residual[i] / 2;
            state[i] = -state[i];
        }
    }
    menisk_destroy(flow);
    return fabs(work);
}

static void advection_does_no_work(void **state) {
    (void)state;
    /* Where the quadrature is exact. */
#define PLAIN "coordinates=planar\nmesh.element=taylor-hood\n"
    assert_below(advection_work(PLAIN), 1e-12);
    assert_above(advection_work(PLAIN "mesh.stabilisation=off"), 1e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(eddies_in_a_box), cmocka_unit_test(eddies_on_spines),
        cmocka_unit_test(eddies_under_a_surface_without_tension),
        cmocka_unit_test(eddies_beside_an_open_boundary), cmocka_unit_test(advection_does_no_work)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
