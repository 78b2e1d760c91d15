/* Laws of wetting that a program gives as C functions. */
#include "support/flows.h"

/* A meniscus is pushed along a slot. Its tension is strong, so it is an arc. */
static const char slot_yaml[] =
    "parameters: {U: 1}\n"
    "fluids: {liquid: {density: 0, viscosity: 1}}\n"
    "geometry: {spines: {along: [0, 1], columns: [6], layers: [{fluid: liquid, rows: 2, height: "
    "4}]}}\n"
    "boundaries:\n"
    "  {left: symmetry, right: slip, bottom: {velocity: [0, U]},\n"
    "   top: {free_surface: {tension: 100, contact_angle: {right: {advancing: 1, receding: 0}}}}}\n"
    "run: [transient: {until: 1}]\n"
    "monitors:\n"
    "  edge: {value: y, corner: [top, right]}\n"
    "  middle: {value: y, corner: [top, left]}\n";

static double linear_law(const menisk_point *at, void *at_rest) {
    return *(const double *)at_rest + 5 * at->s;
}

static void a_function_gets_the_line_speed_as_s(void **state) {
    (void)state;
    const double advancing = 100, receding = 50;
    for (int speed = -1; speed <= 1; speed += 2) {
        menisk_case *keys = keys_of(slot_yaml, speed > 0 ? "U=1" : "U=-1");
        keys_bind(keys, "boundaries.top.free_surface.contact_angle.right.advancing", linear_law,
                  &advancing);
        keys_bind(keys, "boundaries.top.free_surface.contact_angle.right.receding", linear_law,
                  &receding);
        Simulation *flow = flow_from(keys);
        assert_done(flow, menisk_run(flow));
        const double angle = (speed > 0 ? advancing : receding) + 5 * speed;
        assert_near(menisk_value(flow, "edge") - menisk_value(flow, "middle"),
                    tan((90 - angle) * M_PI / 360), 1e-4);
        menisk_destroy(flow);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_function_gets_the_line_speed_as_s)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
