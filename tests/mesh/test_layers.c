/* Thin cells along walls, and small ones where two boundaries meet. */
#include "mesh/generating/sizing.h"
#include "mesh/quality.h"
#include "support/check.h"
#include "support/draft.h"

static double height_over_edge(const Mesh *mesh, const Edge *edge) {
    return 2 * cell_area(mesh, mesh->x, edge->cell[LEFT]) /
           vec_distance(mesh->x[edge->node[0]], mesh->x[edge->node[2]]);
}

/* Interpolation on a thin triangle is sound unless it has an angle near 180 degrees. */
static double widest_angle(const Mesh *mesh) {
    double widest = 0;
    for (int i = 0; i < 3 * mesh->cell_count; i++) {
        const int *node = mesh_cell(mesh, i / 3);
        const Vec2 at = mesh->x[node[i % 3]];
        widest = fmax(widest, angle_between(vec_sub(mesh->x[node[(i + 1) % 3]], at),
                                            vec_sub(mesh->x[node[(i + 2) % 3]], at)));
    }
    return widest;
}

static void layers_of_any_thickness_fill_the_same_box(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (int trial = 0; trial < 20; trial++) {
        const double width = random_between(&seed, 1, 4);
        const double thickness = pow(10, random_between(&seed, -5, -2));
        Draft *draft = draft_box(width, 1);
        Mesh *plain = draft_mesh(draft), *mesh = NULL;
        for (int wall = BOTTOM_WALL; wall <= trial % 4; wall++)
            draft->boundaries[wall].layer = thickness;
        Error error;
        assert_ok(mesh_triangulate(&draft->layout, &draft->rules, &mesh, &error), &error);
        assert_ok(mesh_validate(mesh, &error), &error);
        assert_int_equal(mesh_find_folded(mesh, mesh->x), NONE);
        assert_near(fluid_area(mesh, mesh->x), width, 1e-12);
        assert_int_equal(mesh->edge_count, plain->edge_count);
        for (int e = 1; e < mesh->first_edge[1] - 1; e++)
            assert_near(height_over_edge(mesh, &mesh->edges[e]) / thickness, 0.8, 0.25);
        assert_below(mesh->cell_count - plain->cell_count,
                     7 * mesh->edge_count * log(0.2 / thickness));
        assert_below(widest_angle(mesh), 3);
        mesh_destroy(plain);
        mesh_destroy(mesh);
        draft_destroy(draft);
    }
}

static void a_corner_is_refined_and_no_other(void **state) {
    (void)state;
    Draft *draft = draft_box(1, 1);
    draft->rules.corners = &(SizeCorner){{TOP_WALL, RIGHT_WALL}, 1e-3};
    draft->rules.corner_count = 1;
    Mesh *mesh = draft_mesh(draft);
    assert_near(edge_size_at(mesh, (Vec2){1, 1}), 7e-4, 3e-4);
    assert_above(edge_size_at(mesh, (Vec2){0, 1}), 0.05);
    assert_above(edge_size_at(mesh, (Vec2){1, 0}), 0.05);
    mesh_destroy(mesh);
    draft_destroy(draft);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(layers_of_any_thickness_fill_the_same_box),
                                       cmocka_unit_test(a_corner_is_refined_and_no_other)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
