/* Files that Gmsh itself would not write. */
#include "mesh/importing/gmsh.h"
#include "support/sketch.h"

#include <string.h>

/* A unit square of two triangles, one clockwise, with an unused node and gaps in the numbers. */
static const char SQUARE[] = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
                             "$PhysicalNames\n2\n1 7 \"side wall\"\n2 3 \"liquid\"\n"
                             "$EndPhysicalNames\n$Remarks\n$Nodes\n$EndRemarks\n"
                             "$Nodes\n5\n90 0 0 0\n4 1 0 0\n5 9 9 9\n2000000000 1 1 0\n8 0 1.0 0\n"
                             "$EndNodes\n$Elements\n6\n"
                             "1 1 2 7 1 90 4\n2 1 2 7 1 2000000000 4\n"
                             "3 1 2 7 1 2000000000 8\n4 1 2 7 1 8 90\n"
                             "15 2 2 3 1 90 4 2000000000\n9 2 2 3 1 90 8 2000000000\n"
                             "$EndElements";

static Status decode(Sketch *sketch, const char *text) {
    const char *fluids[] = {"liquid"};
    const char *walls[] = {"side wall"};
    const Domain domain = {
        .fluid_count = 1, .fluid_names = fluids, .conditioned = {.count = 1, .names = walls}};
    mesh_destroy(sketch->mesh);
    sketch->mesh = mesh_create();
    return gmsh_decode(&domain, text, strlen(text), sketch->mesh, &sketch->error);
}

static void odd_but_sound_files_are_read(void **state) {
    Sketch *sketch = *state;
    char windows[2 * sizeof SQUARE] = "\xEF\xBB\xBF";
    for (size_t k = 0, used = 3; SQUARE[k]; k++) {
        if (SQUARE[k] == '\n')
            windows[used++] = '\r';
        windows[used++] = SQUARE[k];
    }
    for (int k = 0; k < 2; k++) {
        assert_ok(decode(sketch, k ? windows : SQUARE), &sketch->error);
        assert_int_equal(sketch->mesh->node_count, 9);
        assert_int_equal(sketch->mesh->layout.piece_count, 4);
        assert_near(region_area(&sketch->mesh->layout, 0), 1, 1e-12);
        assert_near(boundary_length(&sketch->mesh->layout, "side wall"), 4, 1e-14);
    }
}

static void a_file_cut_anywhere_is_refused(void **state) {
    Sketch *sketch = *state;
    for (int length = 0; length < (int)strlen(SQUARE); length++)
        assert_int_equal(decode(sketch, arena_format(&sketch->arena, "%.*s", length, SQUARE)),
                         STATUS_BAD_INPUT);
}

static void each_fault_is_named(void **state) {
    Sketch *sketch = *state;
    const struct {
        const char *sound, *damaged, *message;
    } faults[] = {
        {"$MeshFormat", "Point(1)", "not a Gmsh mesh"},
        {strstr(SQUARE, "$Elements"), "", "has no elements"},
        {"2.2", "4", "formats 2.2 and 4.1"},
        {"\n5\n90", "\n2000000000\n90", "damaged or cut short at line 13"},
        {"\n6\n", "\n5\n", "damaged or cut short"},
        {"1.0", "1,0", "at line 18"},
        {"1.0", "nan", "at line 18"},
        {"1.0", "1e200", "too large"},
        {"5 9 9 9", "4 9 9 9", "node 4 is given twice"},
        {"1 8 90", "1 8 91", "node 91"},
        {"1 8 90", "1 8 5", "not the side of any element"},
        {"4 1 2 7", "4 1 2 0", "boundary at (0, 0.5) has no name"},
        {"1.0 0", "1.0 0.5", "tilted"},
        {"8 0 1.0", "8 0.5 0.5", "flat or folded"},
        {"8 0 1.0", "8 0.5 0.2", "cells overlap"},
        {"2 3 \"liquid", "1 -7 \"lid", "both have the number 7"},
        {"\"liquid\"", "\"water\"", "'water' is not among the case's fluids"},
    };
    for (size_t k = 0; k < sizeof faults / sizeof *faults; k++) {
        const char *at = strstr(SQUARE, faults[k].sound);
        const char *text = arena_format(&sketch->arena, "%.*s%s%s", (int)(at - SQUARE), SQUARE,
                                        faults[k].damaged, at + strlen(faults[k].sound));
        assert_int_equal(decode(sketch, text), STATUS_BAD_INPUT);
        assert_contains(sketch->error.message, faults[k].message);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SKETCH_TEST(odd_but_sound_files_are_read),
        SKETCH_TEST(a_file_cut_anywhere_is_refused),
        SKETCH_TEST(each_fault_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
