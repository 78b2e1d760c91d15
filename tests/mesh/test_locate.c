#include "geometry/fit.h"
#include "mesh/locate.h"
#include "support/check.h"
#include "support/draft.h"

static void find_random_points(const Mesh *mesh) {
    Locator *locator = locator_create(mesh, mesh->x);
    uint64_t seed = 2;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        Vec2 local = {random_between(&seed, 0.01, 0.98), 0};
        local.y = random_between(&seed, 0.001, 0.99 - local.x);
        const Vec2 point = mesh_point(mesh, mesh->x, cell, local);
        const int hint = cell % 3 == 0 ? NONE : (cell + cell % 3 - 1) % mesh->cell_count;
        const Location found = locator_find(locator, point, NONE, hint);
        assert_int_equal(found.cell, cell);
        assert_below(vec_distance(found.local, local), 1e-8);
        assert_true(found.outside == 0);
    }
    for (int node = 0; node < mesh->node_count; node++) {
        const Location found = locator_find(locator, mesh->x[node], NONE, NONE);
        assert_true(found.outside == 0);
        assert_below(
            vec_distance(mesh_point(mesh, mesh->x, found.cell, found.local), mesh->x[node]), 1e-12);
    }
    locator_destroy(locator);
}

static void points_are_found_in_graded_triangles(void **state) {
    (void)state;
    Draft *draft = draft_box(3, 1);
    draft_bubble(draft, (Vec2){1.5, 0.252}, (Vec2){0.25, 0.25}, 0);
    draft->rules.point_count = 1;
    draft->rules.points = &(SizePoint){{0.3, 0.4}, 1e-6};
    Mesh *mesh = draft_mesh(draft);
    find_random_points(mesh);
    mesh_destroy(mesh);
    draft_destroy(draft);
}

/* Rings of cells that thin by a factor of 1000 towards the inside. */
static void points_are_found_in_curved_quadrilaterals(void **state) {
    (void)state;
    enum { CELLS = 10, SIDE = 2 * CELLS + 1 };
    Vec2 x[SIDE * SIDE];
    int nodes[CELLS * CELLS * CELL_QUAD], regions[CELLS * CELLS] = {0};
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < SIDE; j++)
            x[i * SIDE + j] =
                vec_scale(1 + pow(2, 0.5 * i) / 1000, (Vec2){cos(0.2 * j), sin(0.2 * j)});
    for (int k = 0; k < CELLS * CELLS * CELL_QUAD; k++) {
        const int cell = k / CELL_QUAD;
        const Vec2 local = cell_node_local(CELL_QUAD, k % CELL_QUAD);
        nodes[k] =
            (2 * (cell / CELLS) + 1 + (int)local.x) * SIDE + 2 * (cell % CELLS) + 1 + (int)local.y;
    }
    find_random_points(&(Mesh){.shape = CELL_QUAD,
                               .node_count = SIDE * SIDE,
                               .cell_count = CELLS * CELLS,
                               .x = x,
                               .cell_nodes = nodes,
                               .cell_region = regions,
                               .layout.region_count = 1});
}

static void outside_points_get_the_nearest_cell_of_the_region(void **state) {
    (void)state;
    Draft *draft = draft_box(1, 1);
    const int drop = draft_region(draft, 1), hole = draft_region(draft, NONE);
    const Vec2 centre = {0.5, 0.5}, near = {0.5, 0.752};
    draft_piece(draft, curve_ellipse(&draft->arena, centre, (Vec2){0.25, 0.25}, 0), 0, 2 * M_PI,
                drop, DRAFT_FLUID, draft_boundary(draft, true));
    Mesh *mesh = draft_mesh(draft);
    Locator *locator = locator_create(mesh, mesh->x);

    const Location within = locator_find(locator, near, NONE, NONE);
    assert_int_equal(mesh->cell_region[within.cell], DRAFT_FLUID);
    Location found = locator_find(locator, near, drop, within.cell);
    assert_int_equal(mesh->cell_region[found.cell], drop);
    assert_near(found.outside, 0.04, 0.02);
    assert_below(vec_distance(mesh_point(mesh, mesh->x, found.cell, found.local), near), 1e-12);

    found = locator_find(locator, (Vec2){40, 0.3}, NONE, NONE);
    assert_below(vec_distance(mesh_point(mesh, mesh->x, found.cell, found.local), (Vec2){1, 0.3}),
                 1e-9);
    assert_above(found.outside, 100);
    assert_int_equal(locator_find(locator, near, hole, NONE).cell, NONE);
    assert_true(isinf(locator_find(locator, (Vec2){NAN, 0}, NONE, 0).outside));
    locator_destroy(locator);
    mesh_destroy(mesh);
    draft_destroy(draft);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(points_are_found_in_graded_triangles),
        cmocka_unit_test(points_are_found_in_curved_quadrilaterals),
        cmocka_unit_test(outside_points_get_the_nearest_cell_of_the_region),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
