#include "mesh/quality.h"
#include "support/check.h"

static int in_order[MAX_CELL_NODES] = {0, 1, 2, 3, 4, 5, 6, 7, 8};

static Mesh one_cell(CellShape shape) {
    return (Mesh){.shape = shape, .cell_count = 1, .cell_nodes = in_order};
}

static double jacobian_at(CellShape shape, const Vec2 *x, Vec2 local) {
    double value[MAX_CELL_NODES];
    Vec2 slope[MAX_CELL_NODES], along = {0, 0}, across = {0, 0};
    cell_basis(shape, local, value, slope);
    for (int k = 0; k < (int)shape; k++) {
        along = vec_step(along, slope[k].x, x[k]);
        across = vec_step(across, slope[k].y, x[k]);
    }
    return vec_cross(along, across);
}

static double least_sampled_jacobian(CellShape shape, const Vec2 *x, int steps) {
    double least = INFINITY;
    for (int i = 0; i <= steps; i++)
        for (int j = 0; j <= (shape == CELL_QUAD ? steps : steps - i); j++) {
            const Vec2 unit = {(double)i / steps, (double)j / steps};
            const Vec2 local = shape == CELL_QUAD ? vec_step((Vec2){-1, -1}, 2, unit) : unit;
            least = fmin(least, jacobian_at(shape, x, local));
        }
    return least;
}

static void compare_with_sampling(CellShape shape, double shake) {
    const Mesh mesh = one_cell(shape);
    uint64_t seed = 1;
    int sound = 0, folded_between_corners = 0;
    for (int trial = 0; trial < 3000; trial++) {
        Vec2 x[MAX_CELL_NODES], tiny[MAX_CELL_NODES];
        for (int k = 0; k < (int)shape; k++) {
            x[k] = cell_node_local(shape, k);
            x[k].x += random_between(&seed, -shake, shake);
            x[k].y += random_between(&seed, -shake, shake);
            tiny[k] = vec_scale(1e-9, x[k]);
        }
        const double least = least_sampled_jacobian(shape, x, 20);
        if (least > 0 && least < 0.02) /* too close for sampling to tell */
            continue;
        assert_int_equal(mesh_find_folded(&mesh, x), least > 0 ? NONE : 0);
        assert_int_equal(mesh_find_folded(&mesh, tiny), least > 0 ? NONE : 0);
        sound += least > 0;
        folded_between_corners += least <= 0 && least_sampled_jacobian(shape, x, 1) > 0;
    }
    assert_above(sound, 100);
    assert_above(folded_between_corners, 10);
}

static void folds_agree_with_sampling(void **state) {
    (void)state;
    compare_with_sampling(CELL_TRIANGLE, 0.3);
    compare_with_sampling(CELL_QUAD, 0.4);
}

/* x = u, y = v ((u - 0.3)^2 + least) has a Jacobian whose minimum is `least`. */
static void a_narrow_fold_is_told_from_a_near_one(void **state) {
    (void)state;
    const Mesh mesh = one_cell(CELL_QUAD);
    for (int sign = -1; sign <= 1; sign += 2) {
        Vec2 x[CELL_QUAD];
        for (int k = 0; k < CELL_QUAD; k++) {
            x[k] = cell_node_local(CELL_QUAD, k);
            x[k].y *= (x[k].x - 0.3) * (x[k].x - 0.3) + sign * 1e-4;
        }
        assert_int_equal(cell_is_folded(&mesh, x, 0), sign < 0);
        x[8].x = NAN;
        assert_true(cell_is_folded(&mesh, x, 0));
    }
}

static void measures_are_exact(void **state) {
    (void)state;
    const Mesh triangle = one_cell(CELL_TRIANGLE), quad = one_cell(CELL_QUAD);
    const double h = sqrt(3);
    Vec2 x[MAX_CELL_NODES] = {{0, 0}, {2, 0}, {1, h}, {1, 0}, {1.5, h / 2}, {0.5, h / 2}};
    assert_near(triangle_quality(&triangle, x, 0), 1, 1e-14);
    x[3].y = -0.3;
    assert_near(cell_area(&triangle, x, 0), h + 0.4, 1e-14);
    for (int k = 0; k < CELL_QUAD; k++) {
        x[k] = cell_node_local(CELL_QUAD, k);
        x[k].y *= 1 + x[k].x * x[k].x;
    }
    assert_near(cell_area(&quad, x, 0), 16.0 / 3, 1e-14);
    assert_near(cell_longest_edge(&quad, x, 0), 4, 1e-14);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(folds_agree_with_sampling),
        cmocka_unit_test(a_narrow_fold_is_told_from_a_near_one),
        cmocka_unit_test(measures_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
