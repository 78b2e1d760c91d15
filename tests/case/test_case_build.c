/* Sound cases become what they say. */
#include "base/text.h"
#include "support/cases.h"

#include <stdio.h>
#include <string.h>

static int boundary(const Case *built, const char *name) {
    for (int k = 0; k < built->layout.boundary_count; k++)
        if (strcmp(built->layout.boundary_names[k], name) == 0)
            return k;
    fail_msg("no boundary %s", name);
    return 0;
}

static const Condition *condition(const Case *built, const char *name) {
    return &built->problem.conditions[boundary(built, name)];
}

static void assert_columns(const Case *built, const char *expected) {
    char names[1000] = "";
    char *end = names;
    for (int k = FIXED_COLUMN_COUNT; k < built->column_count; k++)
        end = stpcpy(stpcpy(end, built->columns[k].name), " ");
    assert_string_equal(names, expected);
}

static void bubble_is_bound(void **state) {
    (void)state;
    Case *built = accepted_case(bubble_yaml, "");
    assert_near(expr_eval(condition(built, "left")->velocity[0], &(ExprPoint){.y = 0.5}), 0.25, 0);
    assert_true(condition(built, "right")->free[0] && !condition(built, "right")->free[1]);
    assert_string_equal(condition(built, "right")->summary, "{velocity: [free, 0]}");
    assert_string_equal(condition(built, "top")->type->name, "velocity");
    assert_true(condition(built, "bubble")->constrains_volume);
    assert_near(expr_value(condition(built, "bubble")->volume), M_PI / 16, 1e-16);
    const BoundaryRule *rule = &built->rules.boundaries[boundary(built, "bubble")];
    assert_true(rule->free && rule->size == 0.03 && rule->partner == NONE);
    assert_true(built->adapt.enabled && built->adapt.every == 0 && !built->moves_on_spines);
    assert_true(built->stage_count == 2 && built->stages[1].kind == STAGE_TRANSIENT);
    assert_columns(
        built,
        "liquid.volume bubble.volume bubble.x bubble.y bubble.surface "
        "bubble.xmin bubble.xmax bubble.ymin bubble.ymax bubble.pressure volume_correction ");
    assert_string_equal(built->text, bubble_yaml);
    case_destroy(built);
}

static void defaults_are_filled(void **state) {
    (void)state;
    Case *built = accepted_case(layers_yaml, "run.1=stability");
    assert_near(expr_value(built->problem.strouhal), 1, 0);
    assert_true(built->rules.resolution == 1 && built->poisson_ratio == 0.3);
    assert_true(built->rules.refine == 0.08 && built->rules.coarsen == 0.04);
    assert_true(built->output.vtu && built->output.report && !built->output.tecplot);
    assert_true(built->output.checkpoint_seconds == 60 && built->stages[1].modes == 6);
    assert_true(built->moves_on_spines && built->element == ELEMENT_TAYLOR_HOOD);
    assert_near(expr_eval(built->domain.spines.base.x, &(ExprPoint){.s = 7}), 7, 0);
    assert_string_equal(condition(built, "right")->type->name, "periodic");
    assert_int_equal(condition(built, "right")->partner, boundary(built, "left"));
    assert_int_equal(built->rules.boundaries[boundary(built, "left")].partner,
                     boundary(built, "right"));
    case_destroy(built);
}

static void monitors_and_stages_add_columns(void **state) {
    (void)state;
    Case *built = accepted_case(layers_yaml,
                                "run.1.continuation={parameter: a, to: 1, stop_when: twice > a}\n"
                                "run.2.continuation={parameter: a, to: 0}\n"
                                "run.3=stability\n"
                                "monitors.wave={value: y, corner: [wave, left]}\n"
                                "monitors.lift={force: y, over: top}\n"
                                "monitors.rise={mean: v, over: upper}\n"
                                "monitors.twice=2*wave");
    assert_columns(
        built,
        "lower.volume upper.volume a fold growth_rate frequency volume_correction wave lift rise "
        "twice ");
    const int first = built->column_count - built->monitor_count;
    const Column *monitors = built->columns + first;
    assert_true(monitors[0].measure == MEASURE_CORNER &&
                monitors[0].other == boundary(built, "left"));
    assert_true(monitors[1].measure == MEASURE_FORCE && monitors[1].other == 1);
    assert_true(monitors[2].measure == MEASURE_MEAN && monitors[2].subject == 1 &&
                !monitors[2].over_boundary);
    scope_set_column(built->scope, first, 3);
    scope_set_column(built->scope, first + 3, expr_value(monitors[3].expr));
    assert_near(expr_value(monitors[3].expr), 6, 0);
    assert_near(expr_value(built->stages[1].stop_when), 1, 0);
    case_destroy(built);
}

static void settings_reshape_the_case(void **state) {
    (void)state;
    Case *built = accepted_case(bubble_yaml, "Ca=0.05\n"
                                             "run.0.steady.set.U=0\n"
                                             "run.1.transient.step=null\n"
                                             "mesh.adapt.every=3\n"
                                             "MESH.Element=Crouzeix_Raviart\n"
                                             "mesh.outline.coarsen=off\n"
                                             "mesh.refine.1={near: [0, 1], size: 0.01}\n"
                                             "gravity.1=-9.81\n"
                                             "boundaries.top.navier_slip.length=1e-3\n"
                                             "output.formats=[]");
    assert_near(expr_value(condition(built, "bubble")->tension), 20, 0);
    assert_true(built->stages[0].setting_count == 1 && built->stages[0].settings[0].parameter == 1);
    assert_null(built->stages[1].step);
    assert_true(built->adapt.enabled && built->adapt.every == 3 && built->rules.coarsen == 0);
    assert_int_equal(built->element, ELEMENT_CROUZEIX_RAVIART);
    assert_true(built->rules.point_count == 1 && built->rules.points[0].at.y == 1);
    assert_near(expr_value(built->problem.gravity[1]), -9.81, 0);
    assert_string_equal(condition(built, "top")->type->name, "navier_slip");
    assert_false(built->output.vtu || built->output.report);
    Case *again = accepted_case(built->text, "");
    assert_string_equal(again->identity, built->identity);
    assert_int_equal(again->adapt.every, 3);
    case_destroy(again);
    case_destroy(built);
}

static double wall(const menisk_point *at, void *data) {
    return 1 + *(const double *)data * at->s;
}

static void a_case_is_built_from_nothing(void **state) {
    (void)state;
    static const char *const settings[][2] = {
        {"fluids.oil", "{density: 1, viscosity: 1}"},
        {"geometry.spines", "{along: [0, 1], columns: [4]}"},
        {"geometry.spines.layers.0.fluid", "oil"},
        {"geometry.spines.layers.0.rows", "2"},
        {"boundaries", "{left: open, right: open, bottom: no-slip, top: slip}"},
        {"run.0", "steady"}};
    menisk_case *handle = menisk_case_create();
    for (size_t k = 0; k < sizeof settings / sizeof *settings; k++)
        assert_int_equal(menisk_case_set(handle, settings[k][0], settings[k][1]), MENISK_OK);
    double slope = 0.5;
    assert_int_equal(
        menisk_case_set_function(handle, "geometry.spines.layers.0.height", wall, &slope),
        MENISK_OK);
    /* Failures leave no trace. */
    assert_int_equal(menisk_case_set_function(handle, "gravity", wall, NULL), MENISK_BAD_INPUT);
    assert_int_equal(menisk_case_set(handle, "run.1.transient.untill", "1"), MENISK_BAD_INPUT);
    assert_int_equal(menisk_case_parse(handle, "["), MENISK_BAD_INPUT);
    assert_int_equal(menisk_case_load(handle, SOURCE_DIR "/absent.yaml"), MENISK_BAD_INPUT);
    assert_contains(menisk_case_message(handle), "absent.yaml");
    Case *built = NULL;
    assert_ok(case_build(handle, &built), case_error(handle));
    menisk_case_destroy(handle);
    assert_near(expr_eval(built->domain.spines.layers[0].height, &(ExprPoint){.s = 1}), 1.5, 0);
    assert_int_equal(built->stage_count, 1);
    case_destroy(built);
}

static void hidden_boundaries_need_no_condition(void **state) {
    (void)state;
    static const char gas_above[] = "geometry.shapes.1={name: gas, rectangle: "
                                    "{x: [-1, 4], y: [0.5, 2]}}\n"
                                    "mesh=null\n"
                                    "boundaries.bubble=null\n"
                                    "boundaries.top=null\n"
                                    "boundaries.gas={free_surface: {tension: 1, "
                                    "contact_angle: {left: 60}}}";
    Case *built = accepted_case(bubble_yaml, gas_above);
    assert_null(condition(built, "top")->type);
    const Condition *surface = condition(built, "gas_bottom");
    assert_near(expr_value(surface->contact_angle[boundary(built, "left")]), 60, 0);
    case_destroy(built);
}

static void parts_of_a_bubble_share_its_volume(void **state) {
    (void)state;
    Case *built = accepted_case(
        bubble_yaml, "geometry.shapes.1={name: bubble, outline: [{line: [[1, 0.4], [2, 0.4]]}, "
                     "{name: roof, line: [[2, 0.4], [1.5, 0.7], [1, 0.4]]}]}\n"
                     "boundaries.roof={free_surface: {tension: 2}}");
    assert_true(condition(built, "roof")->constrains_volume);
    assert_ptr_equal(condition(built, "roof")->volume, condition(built, "bubble")->volume);
    case_destroy(built);
}

static void identity_holds_values_not_spellings(void **state) {
    (void)state;
    Case *built = accepted_case(layers_yaml, "");
    Case *same = accepted_case(layers_yaml, "fluids.upper={Viscosity: 0.3/3, density: 5/2}\n"
                                            "geometry.spines.layers.0.height=cos(2*s*pi)/10 + 1\n"
                                            "geometry.spines.direction=[0, 1]\n"
                                            "run.1.transient.until=9");
    Case *other = accepted_case(layers_yaml, "a=-0.1");
    assert_string_equal(same->identity, built->identity);
    assert_string_not_equal(other->identity, built->identity);
    /* Checkpoints store these lines. */
    assert_contains(built->identity, "coordinates = planar\nmesh.element = taylor-hood\n"
                                     "fluids.lower.density = 5\n");
    assert_contains(built->identity, "base.0 = a function with the checksum 0.");
    assert_contains(built->identity, "boundaries.wave = free_surface\n");
    case_destroy(other);
    case_destroy(same);
    case_destroy(built);
}

static void values_are_checked_again_after_a_change(void **state) {
    (void)state;
    Error error;
    Case *built = accepted_case(bubble_yaml, "");
    assert_ok(case_check_values(built, &error), &error);
    scope_override(built->scope, 0, -1);
    assert_int_equal(case_check_values(built, &error), STATUS_BAD_INPUT);
    assert_contains(error.message, "tension: is -1");
    case_destroy(built);
}

static void the_reference_lists_every_key(void **state) {
    (void)state;
    Arena arena = {0};
    Error error;
    char *page = NULL;
    assert_ok(text_load(&arena, SOURCE_DIR "/docs/case-reference.md", 1, &page, &error), &error);
    const char *rows = "";
    for (int k = 0; menisk_key_name(k); k++)
        rows =
            arena_format(&arena, "%s| `%s` | %s |\n", rows, menisk_key_name(k), menisk_key_help(k));
    assert_contains(page, arena_format(&arena, "|---|---|\n%s\n", rows));
    arena_release(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(bubble_is_bound),
                                       cmocka_unit_test(defaults_are_filled),
                                       cmocka_unit_test(monitors_and_stages_add_columns),
                                       cmocka_unit_test(settings_reshape_the_case),
                                       cmocka_unit_test(a_case_is_built_from_nothing),
                                       cmocka_unit_test(hidden_boundaries_need_no_condition),
                                       cmocka_unit_test(parts_of_a_bubble_share_its_volume),
                                       cmocka_unit_test(identity_holds_values_not_spellings),
                                       cmocka_unit_test(values_are_checked_again_after_a_change),
                                       cmocka_unit_test(the_reference_lists_every_key)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
