/* The fields of a case through the public header. */
#include "support/flows.h"

/* T = x in the solid, and 1 + 2 (x - 1) in the liquid. */
static const char slab[] =
    "fluids: {steel: still, liquid: {density: 1, viscosity: 1}}\n"
    "geometry:\n"
    "  shapes: [{fluid: steel, rectangle: {x: [0, 2], y: [0, 1]}},\n"
    "           {fluid: liquid, name: gap, rectangle: {x: [1, 3], y: [-1, 2]}}]\n"
    "mesh: {size: 0.5}\n"
    "boundaries: {gap: no-slip, right: no-slip, top: no-slip, bottom: no-slip}\n"
    "fields:\n"
    "  T:\n"
    "    diffusivity: {steel: 2, liquid: 1}\n"
    "    boundaries: {left: {value: 0}, right: {value: 3}}\n"
    "  c: {over: liquid, diffusivity: 1, initial: 5}\n"
    "run: [steady]\n";

static void fields_are_listed_and_probed(void **state) {
    (void)state;
    Simulation *flow = flow_solved(slab, "");
    double value = 0;
    assert_string_equal(menisk_scalar_name(flow, 1), "c");
    assert_null(menisk_scalar_name(flow, 2));
    assert_done(flow, menisk_probe_scalar(flow, "T", 1.5, 0.3, &value));
    assert_near(value, 2, 1e-9);
    assert_done(flow, menisk_probe_scalar(flow, "c", 1, 0.3, &value));
    assert_near(value, 5, 1e-9);
    assert_status(flow, menisk_probe_scalar(flow, "c", 0.5, 0.3, &value), MENISK_BAD_INPUT);
    assert_status(flow, menisk_probe_scalar(flow, "d", 1.5, 0.3, &value), MENISK_BAD_INPUT);
    menisk_destroy(flow);
}

static void a_field_is_empty_where_it_is_not(void **state) {
    (void)state;
    Simulation *flow = flow_solved(slab, "");
    const double *values = NULL, *fluids = NULL;
    int count = 0, cells = 0;
    assert_done(flow, menisk_get_scalar(flow, "c", &values, &count));
    assert_done(flow, menisk_get_field(flow, MENISK_FLUID, &fluids, &cells));
    assert_int_equal(count, 6 * cells);
    for (int i = 0; i < count; i++)
        assert_true(fluids[i / 6] == 0 ? isnan(values[i]) : fabs(values[i] - 5) < 1e-9);
    menisk_destroy(flow);
}

static double ramp(const menisk_point *at, void *data) {
    (void)data;
    return 3 * at->x;
}

static void a_function_may_give_a_value(void **state) {
    (void)state;
    menisk_case *keys = keys_of(slab, "");
    keys_bind(keys, "fields.T.boundaries.right.value", ramp, NULL);
    Simulation *flow = flow_from(keys);
    double value = 0;
    flow_step(flow, 1);
    assert_done(flow, menisk_probe_scalar(flow, "T", 1.5, 0.3, &value));
    assert_near(value, 4, 1e-9);
    menisk_destroy(flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(fields_are_listed_and_probed),
                                       cmocka_unit_test(a_field_is_empty_where_it_is_not),
                                       cmocka_unit_test(a_function_may_give_a_value)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
