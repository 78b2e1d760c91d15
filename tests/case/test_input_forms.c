/* Cases and tables as people save and type them give the same result as clean ones. */
#include "base/text.h"
#include "case/point_table.h"
#include "support/cases.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BYTES(literal)                                                                             \
    { literal, sizeof(literal) - 1 }

static void encodings_are_recognised(void **state) {
    (void)state;
    static const struct {
        const char *bytes;
        size_t size;
    } forms[] = {BYTES("x\xC2\xB5\n"),
                 BYTES("\xEF\xBB\xBFx\xC2\xB5\r\n"),
                 BYTES("x\xB5\r"),
                 BYTES("x\xB5\r\n\x1A"),
                 BYTES("\xFF\xFEx\0\xB5\0\r\0\n\0"),
                 BYTES("\xFE\xFF\0x\0\xB5\0\n"),
                 BYTES("x\0\xB5\0\n\0"),
                 BYTES("\xFF\xFE\0\0x\0\0\0\xB5\0\0\0\n\0\0\0")};
    Arena arena = {0};
    Error error;
    char *text = NULL;
    for (size_t k = 0; k < sizeof forms / sizeof *forms; k++) {
        assert_ok(text_decode(&arena, "f", forms[k].bytes, forms[k].size, &text, &error), &error);
        assert_string_equal(text, "x\u00B5\n");
    }
    assert_ok(text_decode(&arena, "f", "\xC2\xB5 \xB5", 4, &text, &error), &error);
    assert_string_equal(text, "\u00B5 \u00B5");
    assert_int_equal(text_decode(&arena, "f", "\xF8\x88\x80\x80\x80", 5, &text, &error),
                     STATUS_BAD_INPUT);
    assert_int_equal(text_decode(&arena, "f", "PK\3\4\0\0", 6, &text, &error), STATUS_BAD_INPUT);
    arena_release(&arena);
}

static void spellings_of_a_case_agree(void **state) {
    (void)state;
    Case *clean = accepted_case(bubble_yaml, "");
    Case *typed = accepted_case(
        "\uFEFF---\r\n"
        "Parameters: {Ca: 1.0D+1, R: \u2212(\u22122.5e\u22121)}\r\n"
        "\t\r\n"
        "\t# a comment\r\n"
        "FLUIDS:\r\n"
        "\u00A0\u00A0liquid:\u00A0{<<: {Density: 0, viscosity: 7}, Viscosity: \"1\"}\r\n"
        "geometry:\r\n"
        "  shapes:\r\n"
        "    - {fluid: Liquid, rectangle: {X: [0,3], Y: [0,1]}}\r\n"
        "    - {name: bubble, circle: {Centre: [1.5, .5], radius: R}}\r\n"
        "boundaries:\r\n"
        "  LEFT: &wall No_Slip\r\n"
        "  right: {velocity: [Free, 0]}\r\n"
        "  bottom: *wall\r\n"
        "  top: *wall\r\n"
        "  bubble: {Free-Surface: {tension: 1/Ca, volume: pi*R**2}}\r\n"
        "run: [STEADY]\r\n"
        "---\r\n",
        "");
    assert_string_equal(typed->identity, clean->identity);
    case_destroy(typed);
    case_destroy(clean);
}

static void a_locale_with_decimal_commas_changes_nothing(void **state) {
    (void)state;
    Case *clean = accepted_case(layers_yaml, "");
    const bool has_locale = setlocale(LC_ALL, "de_DE.UTF-8");
    Case *local = accepted_case(layers_yaml, "");
    (void)setlocale(LC_ALL, "C");
    assert_string_equal(local->identity, clean->identity);
    case_destroy(local);
    case_destroy(clean);
    if (!has_locale)
        skip();
}

static Status read_table(Arena *arena, const char *text, Vec2 **points, int *count, Error *error) {
    return point_table_read(arena, arena_text(arena, text), "t.csv", points, count, error);
}

static void forms_of_a_table_agree(void **state) {
    (void)state;
    static const char *const tables[] = {
        "0,1\n0.5,-0.001\n2,3.25",
        "```\n0,1\n#0.2,1\n#######\n0.5,-0.001\n## 2 more\n2,3.25\n```\n",
        "  0   1\n0.5\t-1e-3  # lip\n\n2 3.25\n2 3.25\n",
        "0\t1\n0.5 -1.0D-3\n2\t3.25\t\n",
        "Profile 2\n3\n0 1\n0,5 \u22120,001\n+2 3,25\n",
        "sep=;\nWall of 3 mm;;\n;;\nx;y;\n0;1;\n0,5;-0,001;\n;;\n2;3,25;\n",
        "\"x\",\"y\"\n\"0\",\"1\"\n\"0,5\",\"-0,001\"\n\"2\",\"3,25\"\n",
        "Y [m], X [m]\n1, 0\n-0.001, 0.5\n3.25, 2\n",
        "# z r\n# measured from the axis\n1 0\n-0.001 0.5\n3.25 2\n",
        ",x,y,note\n0,0,1,start\n1,0.5,-0.001,\n2,2,3.25,\"end, top\"\n",
        "x (mm) y (mm)\n0 1 0\n0.5 -0.001 0\n2 3.25 0.0\n",
        ",,\n,0,1\n,0.5,-0.001\n,2,3.25\n"};
    const Vec2 expected[] = {{0, 1}, {0.5, -0.001}, {2, 3.25}};
    Arena arena = {0};
    for (size_t k = 0; k < sizeof tables / sizeof *tables; k++) {
        Error error;
        Vec2 *points = NULL;
        int count = 0;
        assert_ok(read_table(&arena, tables[k], &points, &count, &error), &error);
        assert_int_equal(count, 3);
        for (int j = 0; j < 3; j++)
            check_near(vec_distance(points[j], expected[j]), 0, 0, tables[k], __FILE__, __LINE__);
    }
    arena_release(&arena);
}

static void doubtful_tables_are_refused(void **state) {
    (void)state;
    static const char *const tables[][2] = {
        {"0,5,1,5\n1,5,2,5\n", "t.csv:1: 4 numbers"},
        {"0,1\n0,5,2\n", "t.csv:2: this row has 3 columns"},
        {"0;1\n0,5\n1;1\n", "t.csv:2: this row has 1 column"},
        {"1 0 1\n2 1 1\n", "third column"},
        {"0.5;1\n1,234;2\n", "mixes"},
        {"0,1\n1,nan\n", "'nan' is not a number"},
        {"0,1\n1,1e999\n", "not a number"},
        {"x,y\n0.5,\n1,1\n2,2\n", "t.csv:2: this row is neither"},
        {"O.5,1\n1,1\n2,2\n", "t.csv:1: this row is neither"},
        {"0,1\n#DIV/0!,2\n1,1\n", "t.csv:2: '#DIV/0!'"},
        {"x y\n#N/A 0.5\n0 1\n1 1\n", "t.csv:2: this row is neither"},
        {"0,1\n1,1\nTotal,2\n", "'Total'"},
        {"x,y\n0,1\n", "two points or more"}};
    Arena arena = {0};
    for (size_t k = 0; k < sizeof tables / sizeof *tables; k++) {
        Error error = {""};
        Vec2 *points = NULL;
        int count = 0;
        const Status status = read_table(&arena, tables[k][0], &points, &count, &error);
        assert_contains(error.message, tables[k][1]);
        assert_int_equal(status, STATUS_BAD_INPUT);
    }
    arena_release(&arena);
}

static const char *write_file(Arena *arena, const char *folder, const char *name,
                              const char *text) {
    const char *path = arena_format(arena, "%s/%s", folder, name);
    FILE *file = fopen(path, "w");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
    return path;
}

static void tables_are_found_beside_the_case(void **state) {
    (void)state;
    Arena arena = {0};
    char folder[] = "/tmp/menisk \u00E9 XXXXXX";
    assert_non_null(mkdtemp(folder));
    const char *table =
        write_file(&arena, folder, "\u00E4 b.csv", "1;0,3\n2;0,3\n1,5;0,7\n1;0,3\n");
    const char *path = write_file(&arena, folder, "case.yaml", bubble_yaml);
    menisk_case *handle = menisk_case_create();
    assert_int_equal(menisk_case_load(handle, path), MENISK_OK);
    assert_int_equal(menisk_case_set(handle, "geometry.shapes.1",
                                     "{name: bubble, outline: [{points: \u00E4 b.csv}]}"),
                     MENISK_OK);
    Case *built = NULL;
    const Status status = case_build(handle, &built);
    assert_true(remove(table) == 0 && remove(path) == 0 && rmdir(folder) == 0);
    assert_ok(status, case_error(handle));
    assert_near(built->domain.shapes[1].strokes[0].points[2].x, 1.5, 0);
    case_destroy(built);
    menisk_case_destroy(handle);
    arena_release(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(encodings_are_recognised),
        cmocka_unit_test(spellings_of_a_case_agree),
        cmocka_unit_test(a_locale_with_decimal_commas_changes_nothing),
        cmocka_unit_test(forms_of_a_table_agree),
        cmocka_unit_test(doubtful_tables_are_refused),
        cmocka_unit_test(tables_are_found_beside_the_case)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
