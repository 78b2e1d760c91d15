/* Bad cases are refused with their cause. */
#include "support/cases.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *input, *cause;
} Mistake;

#define COUNT(array) (sizeof(array) / sizeof *(array))

static void assert_refused(const char *yaml, const char *settings, const char *cause) {
    const Error error = refused_case(yaml, settings);
    assert_contains(error.message, cause);
}

static void mistakes_in_the_text(void **state) {
    (void)state;
    static const Mistake mistakes[] = {
        {"", "'fluids' is missing"},
        {"mesh:\n\tsize: 1\n", "case:2: a tab cannot indent"},
        {"mesh:\n  size: 1\n\telement: a\n", "case:3: a tab cannot indent"},
        {"mesh: {size: 1\nrun: []\n", "case:1: broken YAML"},
        {"title: a: b\n", "quote"},
        {"title: a\n\x01", "case:2: broken YAML"},
        {"mesh: {size: 1, Size: 2}\n", "'Size' is given twice"},
        {"parameters: {a: 1, a: 2}\n", "'a' is given twice"},
        {"mesh: {size: 0,5}\n", "'0,5' is ambiguous"},
        {"mesh:\n  size: 0,5\n", "with a point"},
        {"gravity: [0,-9,81]\n", "'-9,81' is ambiguous"},
        {"geometry: {spines: {along: [0, 0,5, 1]}}\n", "'0,5' is ambiguous"},
        {"gravity: [max(1, 2), 0]\n", "needs quotes"},
        {"mesh: {size:1}\n", "with a space"},
        {"mesh: {size: }\n", "has no value"},
        {"mesh: {size: x=4}\n", "no '='"},
        {"size: 1\n", "mesh.size"},
        {"parameters: {a: b, b: 1}\n", "unknown name 'b'"},
        {"parameters: {t: 1}\n", "meaning of its own"},
        {"parameters: {a: 0/0}\n", "NaN"},
        {"title: a\n---\ntitle: b\n", "second YAML document"},
        {"title: *a\n", "anchor"},
        {"title: &a [*a]\n", "anchor"},
        {"title: !include a\n", "tag"},
        {"- 1\n", "expected a map"}};
    for (size_t k = 0; k < COUNT(mistakes); k++)
        assert_refused(mistakes[k].input, "", mistakes[k].cause);
}

static void mistakes_with_shapes(void **state) {
    (void)state;
    static const Mistake mistakes[] = {
        {"ca=1", "setting ca: unknown parameter 'ca'; did you mean 'Ca'?"},
        {"Ca=0,5", "setting Ca: parameters.Ca: a comma"},
        {"Ca=[", "setting Ca: broken YAML"},
        {"mesh.sise=1", "did you mean 'size'?"},
        {"run.5=steady", "count from 0"},
        {"run.0.transient.until=1", "only one of"},
        {"mesh.size.x=1", "no part"},
        {"mesh.element=taylor", "taylor-hood"},
        {"fluids.liquid.viscosity=-1", "is -1, but must be positive"},
        {"fluids.liquid.density=-1", "negative"},
        {"fluids.liquid.density=x", "cannot be used here"},
        {"Ca=-1", "tension: is -1"},
        {"run.0.steady.set.Ca=-1", "with what this stage sets"},
        {"run.0.steady.set.CA=1", "unknown parameter 'CA'"},
        {"run.2.transient.until=2", "later than 2"},
        {"run.1.transient.tolerance=1e-4", "remove one"},
        {"run.1.transient.stop_when=bubble.xmux > 1", "'bubble.xmax'"},
        {"run.1=transient", "needs a value"},
        {"run=[]", "empty"},
        {"boundaries.top=null", "'top' has no condition"},
        {"boundaries.top=noslip", "'no-slip'"},
        {"boundaries.topp=slip", "did you mean 'top'?"},
        {"boundaries.top={free_surface: {tension: 1, volume: constant}}", "surface of a hole"},
        {"boundaries.bubble.free_surface.pressure=1", "remove 'pressure'"},
        {"boundaries.bubble.free_surface.contact_angle.right=60", "does not meet"},
        {"boundaries.bubble.free_surface.contact_angle.top=200", "180"},
        {"boundaries.left={periodic: right}", "another condition"},
        {"parameters.free=1", "keyword here"},
        {"coordinates=axisymmetric", "'left' lies on the axis"},
        {"geometry.shapes.1.fluid=liquid", "same fluid on both sides"},
        {"geometry.shapes.0.fluid=liquit", "did you mean 'liquid'?"},
        {"geometry.shapes.0.fluid=null", "no room for fluid"},
        {"geometry.shapes.2={name: bubble, circle: {center: [0.5, 0.5], radius: R}}", "earlier"},
        {"geometry.shapes.1={name: b, outline: [{points: absent.csv}]}", "cannot read absent.csv"},
        {"mesh.motion=spines", "needs geometry.spines"},
        {"mesh.adapt={min_error: 2, max_error: 1}", "below max_error"},
        {"mesh.refine.0.near=buble", "'bubble'"},
        {"monitors.step=1", "already has a column"},
        {"monitors={a: b, b: 1}", "unknown name 'b'"},
        {"monitors={U: {value: u, at: [0, 0]}, b: 2*U}", "both a parameter and a column"},
        {"monitors.a={value: u}", "'at' or 'corner'"},
        {"monitors.a={value: u, corner: [left, right]}", "do not meet"},
        {"monitors.a={mean: u, at: [0, 0]}", "takes 'over'"},
        {"monitors.a={integral: nx, over: liquid}", "need a boundary"},
        {"monitors.a={force: x, over: liquid}", "is a fluid"}};
    for (size_t k = 0; k < COUNT(mistakes); k++)
        assert_refused(bubble_yaml, mistakes[k].input, mistakes[k].cause);
}

static void mistakes_on_spines(void **state) {
    (void)state;
    static const Mistake mistakes[] = {
        {"mesh.adapt=true", "never remeshed"},
        {"mesh.size=0.1", "never remeshed"},
        {"boundaries.wave=slip", "must be a free_surface"},
        {"boundaries.wave.free_surface.pressure=1", "no outside"},
        {"boundaries.wave.free_surface.contact_angle.left=60", "no wall"},
        {"boundaries.left.periodic=left", "another boundary"},
        {"geometry.spines.columns=[1, 2]", "one count between each two"},
        {"geometry.spines.columns=[2.5]", "whole number"},
        {"geometry.spines.layers.0.name=null", "give it a 'name'"}};
    for (size_t k = 0; k < COUNT(mistakes); k++)
        assert_refused(layers_yaml, mistakes[k].input, mistakes[k].cause);
}

static void all_errors_come_at_once_in_order(void **state) {
    (void)state;
    const Error error = refused_case("run: [{transient: {untill: 1}}]\n"
                                     "fluids:\n"
                                     "  oil: {density: 1, viscosity: 2*mu}\n"
                                     "geometry:\n"
                                     "  shapes:\n"
                                     "    - {fluid: oil, rectangle: {x: [0, 1], y: [0, 1]}}\n"
                                     "boundaries: {left: open, right: open, top: slip}\n",
                                     "");
    assert_string_equal(
        error.message,
        "case:1: run.0.transient: unknown key 'untill'; did you mean 'until'?\n"
        "    run: [{transient: {untill: 1}}]\n"
        "                       ^\n"
        "case:3: fluids.oil.viscosity: unknown name 'mu'; known here are pi, the parameters "
        "defined before, shear_rate\n"
        "      oil: {density: 1, viscosity: 2*mu}\n"
        "                                     ^\n"
        "case:7: boundaries: 'bottom' has no condition; add one, such as 'bottom: no-slip'\n"
        "    boundaries: {left: open, right: open, top: slip}\n"
        "    ^");
}

/* The key's path with 0 or 1 for each N, and a name that the test cases know for each NAME. */
static void concrete_path(const char *path, uint64_t *seed, char *out) {
    static const char *const names[] = {"left", "top", "bubble", "wave", "liquid", "a", "R"};
    while (*path) {
        if (strncmp(path, "NAME", 4) == 0) {
            out = stpcpy(out, names[(int)random_between(seed, 0, 7)]);
            path += 4;
        } else {
            *out++ = (char)(*path == 'N' ? '0' + (int)random_between(seed, 0, 2) : *path);
            path++;
        }
    }
    *out = '\0';
}

static void any_value_at_any_key_is_taken_or_refused(void **state) {
    (void)state;
    static const char *const values[] = {
        "", "null", "0", "top", "[]", "[1, 2]", "{}", "{top: 1}", "[[], {}, a]", "[top, left]"};
    uint64_t seed = 1;
    for (int k = 0; menisk_key_name(k / 2); k++) {
        for (size_t j = 0; j < COUNT(values); j++) {
            char path[100];
            concrete_path(menisk_key_name(k / 2), &seed, path);
            menisk_case *handle = menisk_case_create();
            assert_int_equal(menisk_case_parse(handle, k % 2 ? bubble_yaml : layers_yaml),
                             MENISK_OK);
            Case *built = NULL;
            Status status = (Status)menisk_case_set(handle, path, values[j]);
            if (status == STATUS_OK)
                status = case_build(handle, &built);
            assert_true(built || (status == STATUS_BAD_INPUT && *menisk_case_message(handle)));
            case_destroy(built);
            menisk_case_destroy(handle);
        }
    }
}

/* A start, then many copies of a format that may use k + 1, k and k. */
static void assert_limit(const char *start, const char *format, int count, const char *cause) {
    char *yaml = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&yaml, &size);
    (void)fputs(start, stream);
    for (int k = 0; k < count; k++)
        (void)fprintf(stream, format, k + 1, k, k);
    (void)fclose(stream);
    assert_refused(yaml, "", cause);
    free(yaml);
}

static void limits_are_kept(void **state) {
    (void)state;
    assert_limit("", "# comment\n", 110000, "limit of 1 MB");
    assert_limit("", "[", 100000, "nest 32 deep");
    assert_limit("a0: &a0 x\n", "a%1$d: &a%1$d [*a%2$d, *a%3$d]\n", 30, "aliases expanded");
    assert_limit("", "- &a%d x\n", 1001, "1000 anchors");
    assert_limit("", "a%d: 1\n", 1001, "1000 keys");
    assert_limit("", "a%d: 1\n", 1000, "and further errors");
    assert_limit("strouhal: 1", "+1", 2000, "4000 bytes");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(mistakes_in_the_text),
                                       cmocka_unit_test(mistakes_with_shapes),
                                       cmocka_unit_test(mistakes_on_spines),
                                       cmocka_unit_test(all_errors_come_at_once_in_order),
                                       cmocka_unit_test(any_value_at_any_key_is_taken_or_refused),
                                       cmocka_unit_test(limits_are_kept)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
