#include "geometry/fit.h"
#include "mesh/parabola.h"
#include "support/check.h"
#include "support/draft.h"

static Draft *channel(double scale) {
    Draft *draft = draft_box(3 * scale, scale);
    draft_bubble(draft, (Vec2){1.5 * scale, 0.5 * scale}, (Vec2){scale / 4, scale / 4}, 0);
    return draft;
}

enum { BUBBLE = 4 };

static void finish(Draft *draft, Mesh *mesh) {
    mesh_destroy(mesh);
    draft_destroy(draft);
}

static void the_default_mesh_is_the_same_at_any_scale(void **state) {
    (void)state;
    for (int power = -9; power <= 6; power += 3) {
        const double scale = pow(10, power);
        Draft *draft = channel(scale);
        Mesh *mesh = draft_mesh(draft);
        assert_int_equal(boundary_edge_count(mesh, BUBBLE), 36);
        assert_near(mesh->cell_count, 660, 40);
        assert_above(worst_quality(mesh), 0.6);
        assert_near(fluid_area(mesh, mesh->x) / (scale * scale), 3 - M_PI / 16, 1e-6);
        finish(draft, mesh);
    }
}

static void area_converges_at_fourth_order(void **state) {
    (void)state;
    double miss[2];
    for (int k = 0; k < 2; k++) {
        Draft *draft = channel(1);
        draft->rules.resolution = k + 1;
        Mesh *mesh = draft_mesh(draft);
        miss[k] = fluid_area(mesh, mesh->x) - (3 - M_PI / 16);
        finish(draft, mesh);
    }
    assert_near(log2(miss[0] / miss[1]), 4, 0.2);
}

static void sizes_are_kept_without_waste(void **state) {
    (void)state;
    Draft *draft = channel(1);
    const SizePoint points[] = {{{0.4, 0.6}, 0.004}, {{2.5, 0}, 0.001}};
    draft->rules.size = 0.12;
    draft->boundaries[BUBBLE].size = 0.03;
    Mesh *mesh = draft_mesh(draft);
    assert_int_equal(boundary_edge_count(mesh, BUBBLE), 53);
    assert_below(mesh->cell_count, 1300);
    mesh_destroy(mesh);

    draft->rules.point_count = 2;
    draft->rules.points = points;
    mesh = draft_mesh(draft);
    for (int k = 0; k < 2; k++)
        assert_near(edge_size_at(mesh, points[k].at) / points[k].size, 0.7, 0.3);
    assert_near(edge_size_at(mesh, (Vec2){2.5, 0.1}), 0.035, 0.015);
    assert_above(worst_quality(mesh), 0.6);
    finish(draft, mesh);
}

static void meshes_repeat_to_the_bit_and_keep_near_cells_near(void **state) {
    (void)state;
    Draft *draft = channel(1);
    draft->rules.size = 0.04;
    Mesh *first = draft_mesh(draft), *second = draft_mesh(draft);
    assert_int_equal(first->node_count, second->node_count);
    assert_memory_equal(first->x, second->x, first->node_count * sizeof(Vec2));
    assert_memory_equal(first->cell_nodes, second->cell_nodes,
                        sizeof(int) * CELL_TRIANGLE * first->cell_count);
    double travel = 0;
    for (int cell = 1; cell < first->cell_count; cell++)
        travel +=
            vec_distance(first->x[*mesh_cell(first, cell)], first->x[*mesh_cell(first, cell - 1)]);
    assert_below(travel / first->cell_count, 2 * draft->rules.size);
    mesh_destroy(first);
    finish(draft, second);
}

static void middle_nodes_halve_the_arc(void **state) {
    (void)state;
    Draft *draft = draft_box(3, 1);
    draft_bubble(draft, (Vec2){1.5, 0.5}, (Vec2){1, 0.1}, 0.2);
    Mesh *mesh = draft_mesh(draft);
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++) {
        const Curve *curve = &edge_piece(mesh, edge)->curve;
        assert_near(curve_length(curve, edge->s[0], edge->s[1]) /
                        curve_length(curve, edge->s[1], edge->s[2]),
                    1, 1e-6);
        const Parabola arc = parabola_of_edge(edge, mesh->x);
        assert_below(parabola_turn(&arc), 0.22);
    }
    finish(draft, mesh);
}

/* Circular caps on a wall, and the fluid round such caps. */
static void wedges_and_near_cusps_are_meshed(void **state) {
    (void)state;
    const double degrees[] = {1, 5, 10, 90, 170, 179};
    for (int k = 0; k < 12; k++) {
        const double angle = degrees[k / 2] * M_PI / 180, radius = 0.4 / (k < 6 ? sin(angle) : 1);
        const double foot = radius * sin(angle);
        Draft *draft = draft_create();
        const int drop = draft_region(draft, k % 2 ? 1 : NONE);
        const Vec2 at[] = {{foot, 0}, {1, 0}, {1, 1}, {-1, 1}, {-1, 0}, {-foot, 0}};
        for (int j = 0; j < 6; j++)
            draft_piece(draft, curve_line(&draft->arena, at[j], at[(j + 1) % 6]), 0, 1,
                        j < 5 ? DRAFT_FLUID : drop, NONE, draft_boundary(draft, false));
        const Curve cap = curve_ellipse(&draft->arena, (Vec2){0, -radius * cos(angle)},
                                        (Vec2){radius, radius}, 0);
        draft_piece(draft, cap, M_PI / 2 + angle, M_PI / 2 - angle, DRAFT_FLUID, drop,
                    draft_boundary(draft, true));
        Mesh *mesh = draft_mesh(draft);
        const double cap_area = radius * radius * (angle - sin(2 * angle) / 2);
        assert_near(fluid_area(mesh, mesh->x), k % 2 ? 2 : 2 - cap_area, 2e-6);
        assert_below(mesh->cell_count, 2000);
        finish(draft, draft_remesh(draft, mesh, mesh->x, NULL));
    }
}

static void a_cylinder_may_rest_on_a_wall(void **state) {
    (void)state;
    Draft *draft = draft_create();
    draft_polygon(draft, (Vec2[]){{1, 0}, {2, 0}, {2, 1}, {0, 1}, {0, 0}}, 5);
    const Curve circle = curve_ellipse(&draft->arena, (Vec2){1, 0.3}, (Vec2){0.3, 0.3}, -M_PI / 2);
    draft_piece(draft, circle, 2 * M_PI, 0, DRAFT_FLUID, draft_region(draft, NONE),
                draft_boundary(draft, false));
    Mesh *mesh = draft_mesh(draft);
    assert_near(fluid_area(mesh, mesh->x), 2 - 0.09 * M_PI, 1e-6);
    finish(draft, mesh);
}

static void a_long_thin_film_stays_affordable(void **state) {
    (void)state;
    const double gap = 0.002;
    Draft *draft = draft_box(8, 1);
    const int hole = draft_region(draft, NONE), surface = draft_boundary(draft, true);
    const Vec2 at[] = {{1, gap}, {1, 0.6}, {6, 0.6}, {6, gap}};
    for (int k = 0; k < 4; k++)
        draft_piece(draft, curve_line(&draft->arena, at[k], at[(k + 1) % 4]), 0, 1, DRAFT_FLUID,
                    hole, surface);
    Mesh *mesh = draft_mesh(draft);
    assert_near(edge_size_at(mesh, (Vec2){3, gap / 2}), 6 * gap, 3 * gap);
    assert_below(mesh->cell_count, 4000);
    finish(draft, mesh);
}

static void a_neck_round_the_axis_is_resolved(void **state) {
    (void)state;
    const double neck = 0.005;
    double size[2];
    for (int axisymmetric = 0; axisymmetric < 2; axisymmetric++) {
        Draft *draft = draft_create();
        draft_polygon(draft, (Vec2[]){{0.3, 1}, {neck, 0}, {0.3, -1}, {1, -1}, {1, 1}}, 5);
        draft->boundaries[0].free = draft->boundaries[1].free = true;
        draft->rules.axisymmetric = axisymmetric;
        Mesh *mesh = draft_mesh(draft);
        size[axisymmetric] = edge_size_at(mesh, (Vec2){neck, 0});
        finish(draft, mesh);
    }
    assert_above(size[0], 15 * neck);
    assert_below(size[1], 7 * neck);
}

static void periodic_partners_match(void **state) {
    (void)state;
    Draft *draft = draft_box(2, 1);
    draft_bubble(draft, (Vec2){0.11, 0.3}, (Vec2){0.1, 0.1}, 0);
    const int partner[] = {TOP_WALL, LEFT_WALL, BOTTOM_WALL, RIGHT_WALL};
    for (int k = 0; k < 4; k++)
        draft->boundaries[k].partner = partner[k];
    Mesh *mesh = draft_mesh(draft);
    mesh = draft_remesh(draft, mesh, mesh->x, NULL);
    int images = 0;
    for (int node = 0; node < mesh->node_count; node++) {
        const Vec2 shift = vec_sub(mesh->x[node], mesh->x[mesh->twin[node]]);
        assert_near(fabs(remainder(shift.x, 2)) + fabs(remainder(shift.y, 1)), 0, 1e-14);
        images += mesh->twin[node] != node;
    }
    assert_int_equal(images, 2 * boundary_edge_count(mesh, TOP_WALL) +
                                 2 * boundary_edge_count(mesh, LEFT_WALL) + 1);
    assert_below(edge_size_at(mesh, (Vec2){2, 0.3}), 0.03);
    finish(draft, mesh);
}

static void expect_refusal(Draft *draft, const char *cause) {
    Error error;
    Mesh *mesh = NULL;
    draft->rules.source = (Source){.file = "case.yaml", .line = 7, .key = "mesh"};
    assert_int_equal(mesh_triangulate(&draft->layout, &draft->rules, &mesh, &error),
                     STATUS_BAD_INPUT);
    assert_null(mesh);
    assert_contains(error.message, "case.yaml:7: mesh: ");
    assert_contains(error.message, cause);
    draft_destroy(draft);
}

static void impossible_meshes_are_refused(void **state) {
    (void)state;
    Draft *draft = channel(1);
    draft->rules.size = 1e-9;
    expect_refusal(draft, "5 million cells");
    draft = channel(1);
    draft->boundaries[BUBBLE].size = 1e-300;
    expect_refusal(draft, "5 million cells");

    draft = channel(1);
    draft->rules.point_count = 1;
    draft->rules.points = &(SizePoint){{1, 1}, 1e-30};
    expect_refusal(draft, "rounding");
    draft = channel(1);
    draft_bubble(draft, (Vec2){1.8, 0.5}, (Vec2){0.2, 0.2}, 0);
    expect_refusal(draft, "cross or touch near (1.6");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_default_mesh_is_the_same_at_any_scale),
        cmocka_unit_test(area_converges_at_fourth_order),
        cmocka_unit_test(sizes_are_kept_without_waste),
        cmocka_unit_test(meshes_repeat_to_the_bit_and_keep_near_cells_near),
        cmocka_unit_test(middle_nodes_halve_the_arc),
        cmocka_unit_test(wedges_and_near_cusps_are_meshed),
        cmocka_unit_test(a_cylinder_may_rest_on_a_wall),
        cmocka_unit_test(a_long_thin_film_stays_affordable),
        cmocka_unit_test(a_neck_round_the_axis_is_resolved),
        cmocka_unit_test(periodic_partners_match),
        cmocka_unit_test(impossible_meshes_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
