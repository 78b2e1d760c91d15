/* Each element reaches its design order between curved walls: 3 in velocity, 2 in its gradient and
 * in pressure. */
#include "support/exact.h"

#include <stdio.h>

static void check_order(const ExactFlow *exact, const char *geometry, const char *element) {
    FlowErrors errors[2];
    double cells[2];
    for (int k = 0; k < 2; k++) {
        char settings[128];
        snprintf(settings, sizeof settings, "mesh={element: %s, resolution: %d%s}", element, 2 << k,
                 geometry == curved_triangles ? ", size: 0.35" : "");
        Simulation *flow = exact_solved(exact, geometry, settings);
        errors[k] = exact_errors(exact, flow);
        cells[k] = menisk_value(flow, "elements");
        menisk_destroy(flow);
    }
    const double refinement = log(cells[1] / cells[0]) / 2;
    assert_near(log(errors[0].velocity / errors[1].velocity) / refinement, 3, 0.25);
    assert_near(log(errors[0].strain / errors[1].strain) / refinement, 2, 0.2);
    assert_above(log(errors[0].pressure / errors[1].pressure) / refinement, 1.8);
}

static void check_both_coordinates(const char *geometry, const char *element) {
    check_order(&planar_eddies, geometry, element);
    check_order(&ring_eddies, geometry, element);
}

static void taylor_hood_triangles(void **state) {
    (void)state;
    check_both_coordinates(curved_triangles, "taylor-hood");
}

static void crouzeix_raviart_triangles(void **state) {
    (void)state;
    check_both_coordinates(curved_triangles, "crouzeix-raviart");
}

static void taylor_hood_quadrilaterals(void **state) {
    (void)state;
    check_both_coordinates(curved_quadrilaterals, "taylor-hood");
}

static void crouzeix_raviart_quadrilaterals(void **state) {
    (void)state;
    check_both_coordinates(curved_quadrilaterals, "crouzeix-raviart");
}

/* Most cells have a Reynolds number above 20, so the stabilisation acts in full. */
static double fast_flow_error(int kind, int resolution, const char *stabilisation) {
    ExactFlow fast = planar_eddies;
    fast.density = 1500;
    char settings[256];
    snprintf(settings, sizeof settings,
             "mesh={element: %s, resolution: %d, stabilisation: %s%s}\n"
             "initial.velocity=[sin(2*x)*cos(2*y), -cos(2*x)*sin(2*y)]",
             kind % 2 ? "crouzeix-raviart" : "taylor-hood", resolution, stabilisation,
             kind < 2 ? ", size: 0.35" : "");
    Simulation *flow =
        exact_solved(&fast, kind < 2 ? curved_triangles : curved_quadrilaterals, settings);
    const double error = exact_errors(&fast, flow).velocity;
    menisk_destroy(flow);
    return error;
}

static void stabilised_elements(void **state) {
    (void)state;
    for (int kind = 0; kind < 4; kind++) {
        const double fine = fast_flow_error(kind, 4, "auto"),
                     plain = fast_flow_error(kind, 4, "off");
        assert_near(fine / plain, 1, 0.5);
        assert_above(fabs(fine / plain - 1), 0.01);
        assert_above(log2(fast_flow_error(kind, 2, "auto") / fine),
                     log2(fast_flow_error(kind, 2, "off") / plain) - 0.3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(taylor_hood_triangles), cmocka_unit_test(stabilised_elements),
        cmocka_unit_test(crouzeix_raviart_triangles), cmocka_unit_test(taylor_hood_quadrilaterals),
        cmocka_unit_test(crouzeix_raviart_quadrilaterals)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
