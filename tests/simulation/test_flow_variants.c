/* One flow with every part of the physics in it must not depend on the element, on how the mesh
 * moves, on remeshing, or on a restart. */
#include "menisk.h"
#include "support/check.h"
#include "support/folder.h"

#include <math.h>

static const char flow_yaml[] =
    "strouhal: 2\n"
    "gravity: [0, -1]\n"
    "fluids:\n"
    "  lower: {density: 2, viscosity: (1 + 10*shear_rate^2)^-0.2}\n"
    "  upper: {density: 0.002, viscosity: 0.1}\n"
    "boundaries:\n"
    "  left: symmetry\n"
    "  right: {navier_slip: {length: 0.5, velocity: [0, 0.3]}}\n"
    "  bottom: no-slip\n"
    "  top: no-slip\n"
    "  surface: {free_surface: {tension: 1 + 0.2*x^2, contact_angle: {right: 80}}}\n"
    "initial: {velocity: [0.1*sin(pi*x)*sin(pi*y), 0]}\n"
    "run: [transient: {until: 1.2, step: 0.1}]\n"
    "output: {formats: []}\n"
    "monitors:\n"
    "  rim: {value: y, corner: [surface, right]}\n"
    "  centre: {value: y, corner: [surface, left]}\n";

typedef struct {
    const char *key, *value;
} Setting;

typedef enum { ON_SPINES, SOLID_QUADRILATERALS, REMESHED_TRIANGLES, MOTION_COUNT } MotionKind;

static const char spines[] =
    "{spines: {along: [0, 0.8, 1], columns: [6, 4], layers: [{fluid: lower, name: surface, "
    "rows: 6, height: 0.5}, {fluid: upper, rows: 6, height: 1}]}}";
static const char shapes[] =
    "{shapes: [{fluid: upper, rectangle: {x: [0, 1], y: [0, 1]}}, {fluid: lower, name: surface, "
    "outline: [line: [[-1, 0.5], [-1, -1], [2, -1], [2, 0.5], [-1, 0.5]]]}]}";

static const Setting motions[MOTION_COUNT][2] = {
    [ON_SPINES] = {{"geometry", spines}, {"mesh.motion", "spines"}},
    [SOLID_QUADRILATERALS] = {{"geometry", spines}, {"mesh.motion", "pseudo-solid"}},
    [REMESHED_TRIANGLES] = {{"geometry", shapes},
                            {"mesh", "{size: 0.2, refine: [{near: surface, size: 0.08}]}"}}};

typedef struct {
    MotionKind motion;
    const char *element, *coordinates;
} Variant;

typedef struct {
    double element, centre, speed;
} Outcome;

static menisk_simulation *create(Variant variant) {
    const Setting settings[] = {motions[variant.motion][0],
                                motions[variant.motion][1],
                                {"mesh.element", variant.element},
                                {"coordinates", variant.coordinates}};
    menisk_case *spec = menisk_case_create();
    assert_int_equal(menisk_case_parse(spec, flow_yaml), MENISK_OK);
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        assert_int_equal(menisk_case_set(spec, settings[i].key, settings[i].value), MENISK_OK);
    menisk_simulation *simulation = NULL;
    if (menisk_create(spec, &simulation) != MENISK_OK)
        fail_msg("%s", menisk_case_message(spec));
    menisk_case_destroy(spec);
    menisk_set_threads(simulation, 1);
    return simulation;
}

/* Triangles are remeshed after every fourth row. The volume must hold throughout. */
static void step_to(menisk_simulation *simulation, Variant variant, double time) {
    const double volume = variant.coordinates[0] == 'a' ? M_PI / 2 : 0.5;
    while (!(menisk_value(simulation, "t") >= time)) {
        if (menisk_step(simulation) != MENISK_OK)
            fail_msg("%s", menisk_message(simulation));
        assert_near(menisk_value(simulation, "lower.volume") / volume, 1, 1e-10);
        if (variant.motion == REMESHED_TRIANGLES && fmod(menisk_value(simulation, "step"), 4) == 3)
            assert_int_equal(menisk_remesh(simulation), MENISK_OK);
    }
}

static Outcome finish(menisk_simulation *simulation, Variant variant) {
    step_to(simulation, variant, 1.2);
    const Outcome outcome = {menisk_value(simulation, "rim"), menisk_value(simulation, "centre"),
                             menisk_value(simulation, "velocity_norm")};
    assert_true(variant.motion != REMESHED_TRIANGLES || menisk_value(simulation, "remeshes") >= 3);
    menisk_destroy(simulation);
    return outcome;
}

static Outcome finish_after_a_restart(Variant variant, const char *directory) {
    menisk_simulation *simulation = create(variant);
    assert_int_equal(menisk_set_output(simulation, directory, MENISK_OUTPUT_REPLACE), MENISK_OK);
    step_to(simulation, variant, 0.5);
    menisk_cancel(simulation);
    assert_int_equal(menisk_step(simulation), MENISK_CANCELLED);
    menisk_destroy(simulation);
    simulation = create(variant);
    assert_int_equal(menisk_set_output(simulation, directory, MENISK_OUTPUT_RESUME), MENISK_OK);
    assert_true(menisk_value(simulation, "t") >= 0.5);
    return finish(simulation, variant);
}

static void compare_variants(const char *coordinates, const char *directory) {
    const char *const elements[] = {"taylor-hood", "crouzeix-raviart"};
    Outcome first = {0};
    for (int i = 0; i < 2 * MOTION_COUNT; i++) {
        const Variant variant = {(MotionKind)(i / 2), elements[i % 2], coordinates};
        const Outcome outcome = finish(create(variant), variant);
        const Outcome resumed = finish_after_a_restart(variant, directory);
        first = i == 0 ? outcome : first;
        assert_above(outcome.element - outcome.centre, 0.05);
        assert_near(outcome.element, first.element, 2e-4);
        assert_near(outcome.centre, first.centre, 1e-4);
        assert_near(outcome.speed / first.speed, 1, 4e-3);
        assert_true(resumed.element == outcome.element && resumed.speed == outcome.speed);
    }
}

static void planar_variants_agree(void **state) {
    compare_variants("planar", *state);
}

static void axisymmetric_variants_agree(void **state) {
    compare_variants("axisymmetric", *state);
}

int main(void) {
    const struct CMUnitTest tests[] = {folder_test(planar_variants_agree),
                                       folder_test(axisymmetric_variants_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
