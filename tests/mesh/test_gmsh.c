/* Meshes that the real Gmsh makes. */
#include "mesh/generating/triangulate.h"
#include "mesh/quality.h"
#include "mesh/remeshing/remesh.h"
#include "support/sketch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const BoundaryRule FIXED[] = {{.partner = NONE}, {.partner = NONE}, {.partner = NONE}};
static const MeshRules PLAIN = {.resolution = 1, .boundaries = FIXED};

/* A 2 x 1 channel, drawn clockwise, and a circle of radius 0.25 in it. */
#define CHANNEL                                                                                    \
    "Point(1) = {0, 0, 0, 0.2}; Point(2) = {0, 1, 0, 0.2}; Point(3) = {2, 1, 0, 0.2};\n"           \
    "Point(4) = {2, 0, 0, 0.2}; Point(5) = {1, 0.5, 0, 0.05}; Point(6) = {1.25, 0.5, 0, 0.05};\n"  \
    "Point(7) = {0.75, 0.5, 0, 0.05}; Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4};\n"     \
    "Line(4) = {4, 1}; Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 6};\n"                            \
    "Curve Loop(1) = {1:4}; Curve Loop(2) = {5, 6}; Plane Surface(1) = {1, 2};\n"
#define CURVE_NAMES                                                                                \
    "Physical Curve(\"inlet\") = {1}; Physical Curve(\"wall\") = {2, -3, 4};\n"                    \
    "Physical Curve(\"bubble\") = {5, 6};\n"
#define LIQUID "Physical Surface(\"liquid\") = {1};\n"
#define QUADS "Recombine Surface{1}; Mesh.SubdivisionAlgorithm = 1;\n"

static void remove_mesh(Sketch *sketch) {
    if (sketch->domain.gmsh_path)
        unlink(sketch->domain.gmsh_path);
}

static int teardown(void **state) {
    remove_mesh(*state);
    return sketch_teardown(state);
}

static void run_gmsh(Sketch *sketch, const char *script, const char *settings) {
    static const char *fluids[] = {"liquid", "oil"};
    static const char *conditioned[] = {"wall", "top"};
    remove_mesh(sketch);
    sketch_clear(sketch);
    char *geo = arena_text(&sketch->arena, "gmsh_XXXXXX");
    FILE *file = fdopen(mkstemp(geo), "w");
    assert_non_null(file);
    fprintf(file, "%s%s\n", script, settings);
    fclose(file);
    const char *path = arena_format(&sketch->arena, "%s.msh", geo);
    sketch->domain = (Domain){.kind = DOMAIN_GMSH,
                              .gmsh_path = path,
                              .fluid_count = 2,
                              .fluid_names = fluids,
                              .conditioned = {.count = 2, .names = conditioned}};
    const int dimension = strstr(script, "Box") ? 3 : 2;
    const char *command =
        arena_format(&sketch->arena, "gmsh -v 1 -%d %s -o %s", dimension, geo, path);
    const int status = system(command); // NOLINT(cert-env33-c)
    unlink(geo);
    assert_int_equal(status, 0);
}

static double meshed_area(const Mesh *mesh) {
    double area = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        area += cell_area(mesh, mesh->x, cell);
    return area;
}

static void every_form_gives_the_channel(void **state) {
    Sketch *sketch = *state;
    const struct {
        const char *settings;
        double tolerance;
    } forms[] = {
        {"Mesh.MshFileVersion = 2.2;", 2e-3},
        {"Mesh.Binary = 1; Mesh.SaveAll = 1; Mesh.FirstNodeTag = 1000;", 2e-3},
        {"Mesh.ElementOrder = 2; Mesh.SaveParametric = 1;", 1e-6},
        {"Mesh.ElementOrder = 2; Mesh.MshFileVersion = 2.2; Mesh.Binary = 1;", 1e-6},
        {QUADS "Mesh.MshFileVersion = 2.2; Mesh.Binary = 1;", 2e-3},
        {QUADS "Mesh.ElementOrder = 2; Mesh.Binary = 1;", 1e-6},
        {QUADS "Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1;", 1e-6},
        {"Physical Surface(\"all\", 1000) = {1}; Mesh.MshFileVersion = 2.2;", 2e-3},
    };
    for (size_t k = 0; k < sizeof forms / sizeof *forms; k++) {
        run_gmsh(sketch, CHANNEL CURVE_NAMES LIQUID, forms[k].settings);
        const Layout *layout = sketch_layout(sketch);
        const Mesh *mesh = sketch_mesh(sketch, &PLAIN);
        assert_int_equal(mesh->shape, strstr(forms[k].settings, QUADS) ? CELL_QUAD : CELL_TRIANGLE);
        assert_int_equal(layout->piece_count, 5);
        assert_int_equal(layout->region_count, 2);
        assert_string_equal(layout->regions[1].name, "bubble");
        assert_int_equal(layout->regions[1].fluid, NONE);
        assert_near(region_area(layout, 1), M_PI / 16, forms[k].tolerance + 1e-6);
        assert_near(meshed_area(mesh), 2 - M_PI / 16, forms[k].tolerance);
        assert_near(boundary_length(layout, "wall"), 5, 1e-13);
    }
}

static void a_drop_can_be_remeshed_and_refined(void **state) {
    Sketch *sketch = *state;
    run_gmsh(sketch, CHANNEL CURVE_NAMES LIQUID,
             "Plane Surface(2) = {2}; Physical Surface(\"oil\") = {2}; Mesh.ElementOrder = 2;");
    const BoundaryRule boundaries[] = {FIXED[0], FIXED[1], {.free = true, .partner = NONE}};
    MeshRules rules = {.resolution = 1, .boundaries = boundaries, .refine = 0.08};
    const Mesh *mesh = sketch_mesh(sketch, &rules);
    const Piece *surface = &mesh->layout.pieces[4];
    assert_int_equal(layout_fluid(&mesh->layout, surface->region[LEFT]), 1);
    assert_string_equal(mesh->layout.regions[surface->owner].name, "bubble");
    Remeshed next;
    assert_ok(mesh_regenerate(mesh, mesh->x, &rules, NULL, &next, &sketch->error), &sketch->error);
    assert_near(meshed_area(next.mesh), 2, 1e-12);
    mesh_destroy(next.mesh);
    const int given = mesh->cell_count;
    rules.resolution = 2;
    mesh_destroy(sketch->mesh);
    assert_ok(domain_mesh(&sketch->domain, &rules, &sketch->mesh, &sketch->error), &sketch->error);
    assert_near((double)sketch->mesh->cell_count / given, 6, 2.5);
}

static void half_bubbles_on_an_axis_are_holes(void **state) {
    Sketch *sketch = *state;
    run_gmsh(sketch,
             "SetFactory(\"OpenCASCADE\"); Rectangle(2) = {0, 0, 0, 1, 3};\n"
             "Disk(3) = {0, 1, 0, 0.25}; Disk(4) = {0, 2, 0, 0.25};\n"
             "BooleanDifference(1) = {Surface{2}; Delete;}{Surface{3, 4}; Delete;};\n"
             "axis() = Curve In BoundingBox{-0.1, -1, -1, 0.1, 4, 1};\n"
             "arcs() = Curve In BoundingBox{-0.1, 0.5, -1, 0.5, 2.5, 1}; arcs() -= axis();\n"
             "rest() = Curve{:}; rest() -= axis(); rest() -= arcs();\n"
             "Physical Curve(\"axis\") = axis(); Physical Curve(\"bubble\") = arcs();\n"
             "Physical Curve(\"wall\") = rest();\n" LIQUID,
             "Mesh.MeshSizeMax = 0.1; Mesh.ElementOrder = 2;");
    const Layout *layout = &sketch_mesh(sketch, &PLAIN)->layout;
    assert_int_equal(layout->region_count, 3);
    assert_string_equal(layout->regions[2].name, "bubble_2");
    assert_near(region_area(layout, 1), M_PI / 32, 1e-5);
    assert_near(region_area(layout, 2), M_PI / 32, 1e-5);
    assert_near(boundary_length(layout, "axis"), 2, 1e-10);
}

static void a_shallow_kink_parts_pieces_and_periodic_sides_match(void **state) {
    Sketch *sketch = *state;
    run_gmsh(sketch,
             "Point(1) = {0, 0, 0, 0.2}; Point(2) = {1, 0.02, 0, 0.2}; Point(3) = {2, 0, 0, 0.2};\n"
             "Point(4) = {2, 1, 0, 0.1}; Point(5) = {0, 1, 0, 0.3}; Line(1) = {1, 2};\n"
             "Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {1, 5};\n"
             "Curve Loop(1) = {1:4, -5}; Plane Surface(1) = {1};\n"
             "Physical Curve(\"left\") = {5}; Physical Curve(\"right\") = {3};\n"
             "Physical Curve(\"wall\") = {1, 2, 4};\n" LIQUID,
             "Periodic Curve{3} = {5} Translate{2, 0, 0};");
    const BoundaryRule boundaries[] = {{.partner = 1}, {.partner = 0}, {.partner = NONE}};
    const Mesh *mesh = sketch_mesh(sketch, &(MeshRules){.resolution = 1, .boundaries = boundaries});
    assert_int_equal(mesh->layout.piece_count, 5);
    int seam_nodes = 0;
    int images = 0;
    for (int node = 0; node < mesh->node_count; node++) {
        seam_nodes += mesh->x[node].x == 0;
        images += mesh->twin[node] != node;
        assert_near(mesh->x[mesh->twin[node]].y, mesh->x[node].y, 1e-9);
    }
    assert_int_equal(images, seam_nodes);
}

static void unusable_meshes_get_a_remedy(void **state) {
    Sketch *sketch = *state;
    const struct {
        const char *script, *message;
    } faults[] = {
        {CHANNEL, "no physical groups"},
        {CHANNEL CURVE_NAMES, "Physical Surface"},
        {CHANNEL LIQUID "Physical Curve(\"wall\") = {1:4};", "has no name; put its curve"},
        {CHANNEL CURVE_NAMES LIQUID "Physical Curve(\"top\") = {2};", "in both 'wall' and 'top'"},
        {CHANNEL CURVE_NAMES LIQUID "Mesh.ElementOrder = 3;", "-order 2"},
        {"SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1}; MeshSize{:} = 1;",
         "three-dimensional"},
    };
    for (size_t k = 0; k < sizeof faults / sizeof *faults; k++) {
        run_gmsh(sketch, faults[k].script, "");
        assert_contains(sketch_refusal(sketch, NULL), faults[k].message);
        assert_contains(sketch->error.message, sketch->domain.gmsh_path);
    }
    remove_mesh(sketch);
    assert_contains(sketch_refusal(sketch, &PLAIN), "cannot read the file");
}

#define GMSH_TEST(test) cmocka_unit_test_setup_teardown(test, sketch_setup, teardown)

int main(void) {
    const struct CMUnitTest tests[] = {
        GMSH_TEST(every_form_gives_the_channel),
        GMSH_TEST(a_drop_can_be_remeshed_and_refined),
        GMSH_TEST(half_bubbles_on_an_axis_are_holes),
        GMSH_TEST(a_shallow_kink_parts_pieces_and_periodic_sides_match),
        GMSH_TEST(unusable_meshes_get_a_remedy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
