#include "geometry/fit.h"
#include "mesh/generating/outline_rules.h"
#include "mesh/quality.h"
#include "mesh/remeshing/remesh.h"
#include "support/check.h"
#include "support/draft.h"

enum { BUBBLE = 4 };
static const Vec2 CENTRE = {1.5, 0.5}, RADII = {0.25, 0.25};

static Draft *channel(void) {
    Draft *draft = draft_box(3, 1);
    draft_bubble(draft, CENTRE, RADII, 0);
    return draft;
}

static void finish(Draft *draft, Mesh *mesh) {
    mesh_destroy(mesh);
    draft_destroy(draft);
}

static const Edge *first_edge_of(const Mesh *mesh, int boundary) {
    const Edge *edge = mesh->edges;
    while (edge_piece(mesh, edge)->boundary != boundary)
        edge++;
    return edge;
}

/* Stretch the bubble about its centre. Regenerating reads only the boundary's nodes. */
static Vec2 *stretch_bubble(Mesh *mesh, Vec2 factor) {
    Vec2 *x = movable_nodes(mesh);
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++)
        for (int k = 0; k < 3 && edge_piece(mesh, edge)->boundary >= BUBBLE; k++) {
            const Vec2 arm = vec_sub(mesh->x[edge->node[k]], CENTRE);
            x[edge->node[k]] = vec_add(CENTRE, (Vec2){factor.x * arm.x, factor.y * arm.y});
        }
    return x;
}

static Mesh *remesh_stretched(const Draft *draft, Mesh *mesh, Vec2 factor) {
    return draft_remesh(draft, mesh, stretch_bubble(mesh, factor), NULL);
}

static void a_circle_keeps_its_nodes_through_100_remeshes(void **state) {
    (void)state;
    Draft *draft = channel();
    draft->rules.size = 0.4;
    draft->boundaries[BUBBLE].size = 0.04;
    Mesh *first = draft_mesh(draft), *mesh = draft_mesh(draft);
    for (int k = 0; k < 100; k++)
        mesh = draft_remesh(draft, mesh, mesh->x, NULL);
    assert_int_equal(boundary_edge_count(mesh, BUBBLE), 40);
    const Edge *before = first_edge_of(first, BUBBLE), *after = first_edge_of(mesh, BUBBLE);
    for (int k = 0; k < 3 * 40; k++)
        assert_memory_equal(&first->x[before[k / 3].node[k % 3]],
                            &mesh->x[after[k / 3].node[k % 3]], sizeof(Vec2));
    mesh_destroy(first);
    finish(draft, mesh);
}

static double sharpest_bend(const Mesh *mesh) {
    double sharpest = 0;
    for (int k = 0; k < mesh->edge_count; k++) {
        const Parabola arc = parabola_of_edge(&mesh->edges[k], mesh->x);
        sharpest = fmax(sharpest, outline_bend(&arc));
    }
    return sharpest;
}

static void outlines_refine_and_coarsen_by_their_switches(void **state) {
    (void)state;
    int stretched[4], relaxed[4];
    for (int off = 0; off < 4; off++) {
        Draft *draft = channel();
        draft->rules.refine = off % 2 ? 0 : 0.08;
        draft->rules.coarsen = off / 2 ? 0 : 0.04;
        Mesh *mesh = remesh_stretched(draft, draft_mesh(draft), (Vec2){1.75, 0.33});
        stretched[off] = boundary_edge_count(mesh, BUBBLE);
        assert_int_equal(sharpest_bend(mesh) < 0.08, off % 2 == 0);
        mesh = remesh_stretched(draft, mesh, (Vec2){1 / 1.75, 1 / 0.33});
        relaxed[off] = boundary_edge_count(mesh, BUBBLE);
        assert_near(fluid_area(mesh, mesh->x), 3 - M_PI / 16, 2e-4);
        finish(draft, mesh);
    }
    assert_above(stretched[0], 50);
    assert_below(relaxed[0], 0.85 * stretched[0]);
    assert_below(stretched[1], 37);
    assert_above(relaxed[2], stretched[2] - 1);
    assert_int_equal(stretched[3], 36);
    assert_int_equal(relaxed[3], 36);
}

static void sizes_hold_on_a_growing_outline_without_doubling(void **state) {
    (void)state;
    Draft *draft = channel();
    draft->boundaries[BUBBLE].size = 0.03;
    Mesh *mesh = remesh_stretched(draft, draft_mesh(draft), (Vec2){1.1, 1.1});
    assert_below(boundary_longest_chord(mesh, BUBBLE), 0.03);
    assert_below(boundary_edge_count(mesh, BUBBLE), 70);
    assert_near(fluid_area(mesh, mesh->x), 3 - 1.21 * M_PI / 16, 1e-6);
    finish(draft, mesh);
}

static void a_sliver_is_removed_or_graded_into_its_neighbours(void **state) {
    (void)state;
    for (int coarsen = 0; coarsen < 2; coarsen++) {
        Draft *draft = draft_box(1, 1);
        draft->boundaries[TOP_WALL].free = true;
        draft->rules.coarsen = 0.04 * coarsen;
        Mesh *mesh = draft_mesh(draft);
        Vec2 *x = movable_nodes(mesh);
        const Edge *edge = first_edge_of(mesh, TOP_WALL) + 3;
        x[edge->node[2]].x = x[edge->node[0]].x - 1e-4;
        for (int k = 0; k < 2; k++)
            x[edge[k].node[1]].x = (x[edge[k].node[0]].x + x[edge[k].node[2]].x) / 2;
        mesh = draft_remesh(draft, mesh, x, NULL);
        assert_above(worst_quality(mesh), 0.4);
        assert_int_equal(boundary_edge_count(mesh, TOP_WALL) < 12, coarsen);
        finish(draft, mesh);
    }
}

static void redistribution_evens_a_split_outline(void **state) {
    (void)state;
    for (int on = 0; on < 2; on++) {
        Draft *draft = draft_box(3, 1);
        const int hole = draft_region(draft, NONE);
        const Curve circle = curve_ellipse(&draft->arena, CENTRE, RADII, 0);
        draft_piece(draft, circle, M_PI / 2, 0, DRAFT_FLUID, hole, draft_boundary(draft, true));
        draft_piece(draft, circle, 2 * M_PI, M_PI / 2, DRAFT_FLUID, hole,
                    draft_boundary(draft, true));
        draft->rules.redistribute = on;
        Mesh *mesh = draft_mesh(draft);
        const double area = fluid_area(mesh, mesh->x);
        for (int k = 0; k < 3; k++) {
            mesh = draft_remesh(draft, mesh, mesh->x, NULL);
            const double first = boundary_chord_length(mesh, BUBBLE);
            assert_near(first / (first + boundary_chord_length(mesh, BUBBLE + 1)), on ? 0.5 : 0.25,
                        0.015);
        }
        assert_near(fluid_area(mesh, mesh->x), area, 1e-13);
        finish(draft, mesh);
    }
}

static void kinks_stay_corners_only_while_they_last(void **state) {
    (void)state;
    enum { SIDES = 30 };
    Draft *draft = draft_box(3, 1);
    const int hole = draft_region(draft, NONE), surface = draft_boundary(draft, true);
    const Curve circle = curve_ellipse(&draft->arena, CENTRE, RADII, 0);
    for (int k = 0; k < SIDES; k++)
        draft_piece(draft,
                    curve_line(&draft->arena, curve_point(&circle, -2 * M_PI * k / SIDES),
                               curve_point(&circle, -2 * M_PI * (k + 1) / SIDES)),
                    0, 1, DRAFT_FLUID, hole, surface);
    Mesh *mesh = draft_mesh(draft);
    mesh = draft_remesh(draft, mesh, mesh->x, NULL);
    assert_int_equal(mesh->layout.piece_count, 4 + SIDES);
    Vec2 *x = movable_nodes(mesh);
    for (const Edge *edge = first_edge_of(mesh, surface); edge < mesh->edges + mesh->edge_count;
         edge++)
        x[edge->node[1]] = vec_step(CENTRE, 0.25, vec_unit(vec_sub(x[edge->node[1]], CENTRE)));
    assert_false(mesh_is_distorted(&draft->arena, mesh, x, &draft->rules));
    mesh = draft_remesh(draft, mesh, x, NULL);
    assert_int_equal(mesh->layout.piece_count, 5);
    assert_int_equal(boundary_edge_count(mesh, surface), SIDES);
    finish(draft, mesh);
}

/* A pool in a round bowl, filled to a new level. */
static void contact_lines_slide_along_exact_walls(void **state) {
    (void)state;
    Draft *draft = draft_create();
    const int bowl = draft_boundary(draft, false), surface = draft_boundary(draft, true);
    draft_piece(draft, curve_ellipse(&draft->arena, (Vec2){0, 0}, (Vec2){1, 1}, 0), M_PI, 2 * M_PI,
                DRAFT_FLUID, NONE, bowl);
    draft_piece(draft, curve_line(&draft->arena, (Vec2){1, 0}, (Vec2){-1, 0}), 0, 1, DRAFT_FLUID,
                NONE, surface);
    Mesh *mesh = draft_mesh(draft);
    const double angles[] = {0.6, 1.2, 0.3, -0.5, -1.1};
    for (int k = 0; k < 5; k++) {
        const double angle = angles[k], widening = cos(angle) / mesh->layout.corners[1].x;
        Vec2 *x = movable_nodes(mesh);
        for (int node = 0; node < mesh->node_count; node++) /* a little off the wall */
            x[node] = (Vec2){x[node].x * widening * (1 + 1e-9), sin(angle)};
        mesh = draft_remesh(draft, mesh, x, NULL);
        assert_near(mesh->layout.pieces[0].s[0], M_PI - angle, 1e-8);
        assert_int_equal(mesh->layout.pieces[0].origin, 0);
        assert_near(fluid_area(mesh, mesh->x), M_PI / 2 + angle + sin(2 * angle) / 2, 1e-5);
        for (int j = 0; j < 3 * mesh->first_edge[1]; j++)
            assert_near(vec_length(mesh->x[mesh->edges[j / 3].node[j % 3]]), 1, 1e-12);
    }
    finish(draft, mesh);
}

static Mesh *remesh_wanting(const Draft *draft, Mesh *mesh, double left, double right) {
    double *wanted = NEW(&mesh->arena, double, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        wanted[cell] = mesh->x[*mesh_cell(mesh, cell)].x < 0.5 ? left : right;
    return draft_remesh(draft, mesh, mesh->x, wanted);
}

static void wanted_sizes_replace_the_default_but_not_limits(void **state) {
    (void)state;
    const Vec2 left = {0.2, 0.5}, right = {2.8, 0.5};
    Draft *draft = channel();
    Mesh *mesh = remesh_wanting(draft, draft_mesh(draft), INFINITY, INFINITY);
    assert_near(edge_size_at(mesh, right), 0.125, 0.02);
    draft->rules.coarsens = true;
    mesh = remesh_wanting(draft, mesh, 0.04, INFINITY);
    assert_near(edge_size_at(mesh, left), 0.035, 0.007);
    assert_above(edge_size_at(mesh, right), 0.25);
    assert_int_equal(boundary_edge_count(mesh, BUBBLE), 36);
    draft->rules.size = 0.2;
    mesh = remesh_wanting(draft, mesh, 1, 1);
    assert_near(edge_size_at(mesh, left), 0.17, 0.03);
    assert_near(edge_size_at(mesh, right), 0.17, 0.03);
    finish(draft, mesh);
}

static void a_crossed_outline_asks_for_a_retry(void **state) {
    (void)state;
    Draft *draft = channel();
    Mesh *mesh = draft_mesh(draft);
    const Vec2 factors[] = {{1, 2.2}, {1, -1}, {NAN, 1}, {0, 0}, {1, 0}, {100, 100}};
    for (int k = 0; k < 6; k++) {
        Error error;
        Remeshed result;
        assert_int_equal(mesh_regenerate(mesh, stretch_bubble(mesh, factors[k]), &draft->rules,
                                         NULL, &result, &error),
                         STATUS_RETRY);
        assert_null(result.mesh);
    }
    finish(draft, mesh);
}

static bool is_distorted_by(const Draft *draft, Vec2 shift, Vec2 factor, double shear) {
    Mesh *mesh = draft_mesh(draft);
    Vec2 *x = movable_nodes(mesh);
    for (int node = 0; node < mesh->node_count; node++)
        x[node] =
            vec_add(shift, (Vec2){factor.x * x[node].x + shear * x[node].y, factor.y * x[node].y});
    const bool distorted = mesh_is_distorted(&mesh->arena, mesh, x, &draft->rules);
    mesh_destroy(mesh);
    return distorted;
}

static void only_real_distortion_asks_for_a_new_mesh(void **state) {
    (void)state;
    const Vec2 still = {0, 0}, same = {1, 1};
    Draft *draft = channel();
    assert_false(is_distorted_by(draft, (Vec2){5, 5}, same, 0.5));
    assert_false(is_distorted_by(draft, still, (Vec2){1.7, 1.7}, 0));
    assert_true(is_distorted_by(draft, still, (Vec2){3, 3}, 0));
    assert_true(is_distorted_by(draft, still, same, 2));

    assert_true(is_distorted_by(draft, still, (Vec2){1, 0.45}, 0)); /* by its outline alone */
    draft->rules.refine = 0;
    assert_false(is_distorted_by(draft, still, (Vec2){1, 0.45}, 0));

    draft->boundaries[BUBBLE].size = 0.04;
    assert_false(is_distorted_by(draft, still, (Vec2){1.3, 1.3}, 0));
    assert_true(is_distorted_by(draft, still, (Vec2){1.7, 1.7}, 0));
    draft_destroy(draft);
}

/* A ring of fluid closes in on the axis, with no change to its cells. */
static void a_gap_that_thins_asks_for_a_new_mesh(void **state) {
    (void)state;
    const Vec2 inward = {-0.99, 0}, same = {1, 1};
    Draft *draft = draft_create();
    draft_polygon(draft, (Vec2[]){{1, 0}, {2, 0}, {2, 1}, {1, 1}}, 4);
    draft->boundaries[LEFT_WALL].free = true;
    assert_false(is_distorted_by(draft, inward, same, 0));
    draft->rules.axisymmetric = true;
    assert_true(is_distorted_by(draft, inward, same, 0));
    assert_false(is_distorted_by(draft, vec_scale(0.9, inward), same, 0));
    draft_destroy(draft);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_circle_keeps_its_nodes_through_100_remeshes),
        cmocka_unit_test(outlines_refine_and_coarsen_by_their_switches),
        cmocka_unit_test(sizes_hold_on_a_growing_outline_without_doubling),
        cmocka_unit_test(a_sliver_is_removed_or_graded_into_its_neighbours),
        cmocka_unit_test(redistribution_evens_a_split_outline),
        cmocka_unit_test(kinks_stay_corners_only_while_they_last),
        cmocka_unit_test(contact_lines_slide_along_exact_walls),
        cmocka_unit_test(wanted_sizes_replace_the_default_but_not_limits),
        cmocka_unit_test(a_crossed_outline_asks_for_a_retry),
        cmocka_unit_test(only_real_distortion_asks_for_a_new_mesh),
        cmocka_unit_test(a_gap_that_thins_asks_for_a_new_mesh),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
