#include "menisk.h"
#include "output/outline.h"
#include "output/sketch.h"
#include "support/check.h"
#include "support/folder.h"
#include "support/synthetic.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static Results *create(const char *folder, const RunInfo *info, bool replace) {
    Results *results = NULL;
    Error error;
    assert_ok(results_create(folder, info, replace, &results, &error), &error);
    return results;
}

static void add_frame(Results *results, Frame frame, int stage, double order) {
    Error error;
    frame.stage = stage;
    frame.t = frame.order = order;
    assert_ok(results_add_frame(results, &frame, &error), &error);
}

static void finish(Results *results, const Synthetic *made) {
    Error error;
    assert_ok(results_report(results, &(Outcome){0}, &error), &error);
    results_destroy(results);
    mesh_destroy(made->mesh);
}

static void assert_file(const char *folder, const char *name, const char *expected) {
    Buffer contents = folder_read(folder, name);
    assert_string_equal(contents.bytes, expected);
    buffer_release(&contents);
}

static void reals_read_back_exactly(void **state) {
    (void)state;
    Buffer text = {0};
    uint64_t seed = 3;
    for (int k = 0; k < 2000; k++) {
        const double value = random_between(&seed, -1, 1) * pow(10, k % 600 - 300);
        buffer_clear(&text);
        buffer_real(&text, value);
        assert_true(strtod(text.bytes, NULL) == value);
    }
    buffer_release(&text);
}

static void base64_matches_rfc_4648(void **state) {
    (void)state;
    Buffer text = {0};
    for (size_t size = 0; size <= 6; size++)
        buffer_base64(&text, "foobar", size);
    assert_string_equal(text.bytes, "Zg==Zm8=Zm9vZm9vYg==Zm9vYmE=Zm9vYmFy");
    buffer_release(&text);
}

static void names_stay_text(void **state) {
    Synthetic made = synthetic_create(CELL_QUAD, 1, 2);
    made.info.columns = (const char *const[]){"t", "=1+1", "a,\"b\"", " @x"};
    made.info.title = made.info.case_text = "</title></script><b>";
    made.mesh->layout.boundary_names[0] = "-../x";
    Results *results = create(*state, &made.info, false);
    Error error;
    assert_ok(results_add_row(results, (const double[]){0.1, NAN, -1e-300, 1.0 / 3}, &error),
              &error);
    add_frame(results, made.frame, 0, 0);
    finish(results, &made);
    assert_file(*state, "trace.csv",
                "t,'=1+1,\"a,\"\"b\"\"\",' @x\n0.1,,-1e-300,0.3333333333333333\n");
    assert_int_equal(folder_count(*state, "frames/outline_00000.csv", "\n'-../x,0,"), 3);
    assert_int_equal(folder_count(*state, "report.html", "</title>"), 1);
    assert_int_equal(folder_count(*state, "report.html", "<b>"), 0);
}

static void replacing_removes_only_our_files(void **state) {
    static const char *const theirs[] = {"notes.txt", "trace.csv.bak", "frames/frame_00000.png",
                                         "frames/frame_1.vtu", "frames/frame_00000.vtu.old"};
    Synthetic made = synthetic_create(CELL_QUAD, 1, 2);
    made.info.tecplot = true;
    Results *results = create(*state, &made.info, false);
    Error error;
    add_frame(results, made.frame, 0, 0);
    assert_ok(results_add_mode(results, 0, -0.5, 2, &made.frame, NULL, &error), &error);
    assert_ok(results_report(results, &(Outcome){0}, &error), &error);
    results_destroy(results);
    assert_file(*state, "eigenvalues.csv",
                "stage,mode,growth_rate,frequency,file\n0,0,-0.5,2,modes/mode_00000.vtu\n");
    for (int k = 0; k < 5; k++)
        folder_write(*state, theirs[k], "mine");

    assert_int_equal(results_create(*state, &made.info, false, &results, &error), STATUS_BAD_INPUT);
    assert_contains(error.message, "--force");
    results_destroy(create(*state, &made.info, true));
    for (int k = 0; k < 5; k++)
        assert_file(*state, theirs[k], "mine");
    static const char *const ours[] = {"frames/frame_00000.vtu",
                                       "frames/frame_00000.dat",
                                       "frames/outline_00000.csv",
                                       "frames.pvd",
                                       "modes",
                                       "eigenvalues.csv",
                                       "report.html",
                                       "report.data"};
    for (int k = 0; k < 8; k++)
        assert_false(folder_has(*state, ours[k]));
    mesh_destroy(made.mesh);
}

static void a_file_in_place_of_the_directory_cannot_be_written(void **state) {
    const Path path = path_format("%s/file", (char *)*state);
    Results *results = NULL;
    Error error;
    folder_write(*state, "file", "mine");
    assert_int_equal(results_create(path.text, &(RunInfo){0}, true, &results, &error),
                     STATUS_WRITE_FAILED);
    assert_file(*state, "file", "mine");
}

/* A steady state, a run in time from it, a steady state again, and a branch. */
static void the_index_has_rising_times(void **state) {
    static const double stages[] = {0, 1, 1, 1, 2, 3, 3}, orders[] = {0, 0, 1e-9, 2, 2, 0, 1};
    static const double expected[] = {0, 0, 1e-9, 2, 2, 2, 3};
    const Synthetic made = synthetic_create(CELL_QUAD, 1, 2);
    Results *results = create(*state, &made.info, false);
    for (int k = 0; k < 7; k++)
        add_frame(results, made.frame, (int)stages[k], orders[k]);
    finish(results, &made);
    Buffer index = folder_read(*state, "frames.pvd");
    char *rest = index.bytes;
    double last = -1;
    for (int k = 0; k < 7; k++) {
        const double time = strtod(strstr(rest, "timestep=") + 10, &rest);
        assert_above(time, last);
        assert_near(time, expected[k], 1e-8 * expected[k] + 1e-18);
        last = time;
    }
    buffer_release(&index);
}

static void outlines_join_their_pieces_in_order(void **state) {
    (void)state;
    const Synthetic made = synthetic_create(CELL_TRIANGLE, 6, 4);
    Arena arena = {0};
    MeshOutline outline = outline_trace(&arena, made.mesh);
    assert_int_equal(outline.stretch_count, 4);
    const NodeRun wall = outline.stretches[1];
    assert_int_equal(wall.node_count, 2 * (4 + 6) + 1);
    for (int k = 1; k < wall.node_count; k++) { /* up the right, then left along the top */
        const Vec2 step = vec_sub(made.mesh->x[wall.nodes[k]], made.mesh->x[wall.nodes[k - 1]]);
        assert_above(k <= 8 ? step.y : -step.x, 0);
    }
    for (int k = 0; k < 6; k++)
        made.mesh->layout.pieces[k].boundary = 0;
    outline = outline_trace(&arena, made.mesh);
    const NodeRun loop = outline.stretches[0];
    assert_int_equal(loop.node_count, 4 * (4 + 6) + 1);
    assert_int_equal(loop.nodes[0], loop.nodes[loop.node_count - 1]);
    arena_release(&arena);
    mesh_destroy(made.mesh);
}

static void check_zone(char **text, int points, int fluid) {
    for (int k = 0; k < points; k++) {
        double row[5];
        for (int j = 0; j < 5; j++)
            row[j] = strtod(*text, text);
        const Vec2 x = {row[0], row[1]};
        assert_near(vec_distance((Vec2){row[2], row[3]}, synthetic_velocity(x)), 0, 1e-8);
        assert_near(row[4], synthetic_pressure(x, fluid), 1e-8);
    }
}

static void tecplot_has_a_zone_for_each_cell(void **state) {
    for (int quads = 0; quads <= 1; quads++) {
        Synthetic made = synthetic_create(quads ? CELL_QUAD : CELL_TRIANGLE, 2, 2);
        made.info.tecplot = true;
        Results *results = create(*state, &made.info, true);
        add_frame(results, made.frame, 0, 0);
        Buffer file = folder_read(*state, "frames/frame_00000.dat");
        const char *header =
            quads ? "ZONE I=5, J=5\n" : "ZONE N=15, E=16, F=FEPOINT, ET=TRIANGLE\n";
        assert_memory_equal(file.bytes, "VARIABLES = ", 12);
        char *text = strchr(file.bytes, '\n') + 1;
        for (int cell = 0; cell < made.mesh->cell_count; cell++) {
            assert_memory_equal(text, header, strlen(header));
            text += strlen(header);
            check_zone(&text, quads ? 25 : 15, mesh_fluid(made.mesh, cell));
            if (!quads)
                assert_memory_equal(text, "\n1 2 6\n2 7 6\n2 3 7\n", 19);
            for (int line = 0; line < (quads ? 1 : 17); line++)
                text = strchr(text, '\n') + 1;
        }
        assert_string_equal(text, "");
        buffer_release(&file);
        finish(results, &made);
    }
}

static void a_large_mesh_is_sketched_with_each_fluid_in_place(void **state) {
    (void)state;
    const Synthetic made = synthetic_create(CELL_QUAD, 400, 100);
    Arena arena = {0};
    const Sketch sketch = sketch_of(&arena, &made.frame);
    assert_in_range(sketch.cell_count, SKETCH_MAX_CELLS, 2 * SKETCH_MAX_CELLS);
    double area[2] = {0, 0};
    for (int k = 0; k < 3 * sketch.cell_count; k += 3) {
        Vec2 x[3];
        for (int j = 0; j < 3; j++)
            x[j] = made.mesh->x[sketch.node[sketch.cell_nodes[k + j]]];
        area[mesh_fluid(made.mesh, sketch.place[k] / CELL_QUAD)] +=
            vec_cross(vec_sub(x[1], x[0]), vec_sub(x[2], x[0])) / 2;
    }
    const double wave = (1 - cos(12)) / 32;
    assert_near(area[0], 1.5 + wave, 1e-3);
    assert_near(area[1], 1.5 - wave, 1e-3);
    arena_release(&arena);
    mesh_destroy(made.mesh);
}

static void a_long_run_keeps_its_ends_and_folds_within_the_size_limit(void **state) {
    enum { ROWS = 150000, FRAMES = 30 };
    Synthetic made = synthetic_create(CELL_QUAD, 100, 80);
    made.info.vtu = false;
    Results *results = create(*state, &made.info, false);
    Error error;
    for (int k = 0; k < ROWS; k++) {
        const double row[] = {k + 0.0009765625, k > 50000, k == 77777, k + 0.0009765625};
        assert_ok(results_add_row(results, row, &error), &error);
    }
    for (int k = 0; k < FRAMES; k++)
        add_frame(results, made.frame, 0, k);
    finish(results, &made);
    Buffer page = folder_read(*state, "report.html");
    assert_in_range(page.size, 17000000, 20000000);
    static const char *const kept[] = {"\"t\":0,",   "\"t\":29,",  "\\n0.0009",   "\\n50000.0",
                                       "\\n50001.0", "\\n77777.0", "\\n149999.00"};
    for (int k = 0; k < 7; k++)
        assert_non_null(strstr(page.bytes, kept[k]));
    assert_false(folder_has(*state, "frames"));
    buffer_release(&page);
}

static void plotting_a_table_sets_errno_on_failure(void **state) {
    const Path table = path_format("%s/table.csv", (char *)*state);
    const Path page = path_format("%s/table.html", (char *)*state);
    assert_int_equal(menisk_plot_table(table.text, 1, "", page.text), MENISK_BAD_INPUT);
    assert_int_equal(errno, ENOENT);
    folder_write(*state, "table.csv", "a,b\n1,2");
    assert_int_equal(menisk_plot_table(table.text, 1, NULL, *state), MENISK_WRITE_FAILED);
    assert_int_equal(errno, EISDIR);
    assert_int_equal(menisk_plot_table(table.text, 1, NULL, page.text), MENISK_OK);
    assert_int_equal(folder_count(*state, "table.html", "\"a,b\\n1,2\""), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reals_read_back_exactly),
        cmocka_unit_test(base64_matches_rfc_4648),
        folder_test(names_stay_text),
        folder_test(replacing_removes_only_our_files),
        folder_test(a_file_in_place_of_the_directory_cannot_be_written),
        folder_test(the_index_has_rising_times),
        cmocka_unit_test(outlines_join_their_pieces_in_order),
        folder_test(tecplot_has_a_zone_for_each_cell),
        cmocka_unit_test(a_large_mesh_is_sketched_with_each_fluid_in_place),
        folder_test(a_long_run_keeps_its_ends_and_folds_within_the_size_limit),
        folder_test(plotting_a_table_sets_errno_on_failure)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
