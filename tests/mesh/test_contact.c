#include "geometry/fit.h"
#include "mesh/connect.h"
#include "mesh/contact.h"
#include "support/check.h"
#include "support/draft.h"

static Contact closest(const Draft *draft, const Mesh *mesh, const Vec2 *x) {
    Error error;
    Contact contact;
    assert_ok(mesh_closest_contact(mesh, x, &draft->rules, &(Beyond){0}, &contact, &error), &error);
    return contact;
}

/* With one boundary scaled about the origin and then shifted. */
static Contact closest_after(const Draft *draft, int boundary, Vec2 factor, Vec2 shift) {
    Mesh *mesh = draft_mesh(draft);
    Vec2 *x = movable_nodes(mesh);
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++)
        for (int k = 0; k < 3 && edge_piece(mesh, edge)->boundary == boundary; k++) {
            const Vec2 from = mesh->x[edge->node[k]];
            x[edge->node[k]] = vec_add(shift, (Vec2){factor.x * from.x, factor.y * from.y});
        }
    const Contact contact = closest(draft, mesh, x);
    mesh_destroy(mesh);
    return contact;
}

static const Vec2 SAME = {1, 1}, STILL = {0, 0};

static void a_bubble_nears_and_crosses_its_neighbours(void **state) {
    (void)state;
    Draft *draft = draft_box(3, 1);
    const int bubble = draft_bubble(draft, (Vec2){1, 0.5}, (Vec2){0.25, 0.25}, 0.04);
    const int small = draft_bubble(draft, (Vec2){2, 0.5}, (Vec2){0.05, 0.05}, 0.13);
    assert_true(isinf(closest_after(draft, bubble, SAME, STILL).gap));

    Contact contact = closest_after(draft, bubble, SAME, (Vec2){0, 0.2499});
    assert_int_equal(contact.surface, bubble);
    assert_int_equal(contact.other, TOP_WALL);
    assert_near(contact.gap, 1e-4, 1e-6);
    assert_near(contact.touch_gap, 5e-4, 1e-5);
    assert_below(vec_distance(contact.at, (Vec2){1, 1}), 1e-3);

    contact = closest_after(draft, small, SAME, (Vec2){-0.699, 0});
    assert_int_equal(contact.surface, bubble);
    assert_int_equal(contact.other, small);
    assert_near(contact.gap, 1e-3, 1e-5);

    contact = closest_after(draft, bubble, SAME, (Vec2){-0.76, 0});
    assert_int_equal(contact.other, LEFT_WALL);
    assert_below(contact.gap, 0);
    draft_destroy(draft);
}

static void a_surface_meets_itself_across_a_void(void **state) {
    (void)state;
    Draft *draft = draft_box(3, 2);
    const int hole = draft_region(draft, NONE), surface = draft_boundary(draft, true);
    Vec2 points[65];
    for (int k = 0; k <= 64; k++) {
        const double s = -2 * M_PI * (k % 64) / 64;
        points[k] = (Vec2){1.5 + cos(s), 1 + sin(s) * (0.002 + cos(s) * cos(s))};
    }
    draft_piece(draft, curve_of_edges(&draft->arena, points, 32, true), 0, 32, DRAFT_FLUID, hole,
                surface);
    const Contact contact = closest_after(draft, surface, SAME, STILL);
    assert_int_equal(contact.other, surface);
    assert_near(contact.gap, 0.004, 2e-4);
    assert_below(vec_distance(contact.at, (Vec2){1.5, 1}), 0.02);
    draft_destroy(draft);
}

static void a_sharp_tip_does_not_touch_itself(void **state) {
    (void)state;
    Draft *draft = draft_box(3, 1);
    const int bubble = draft_bubble(draft, (Vec2){1.5, 0.5}, (Vec2){0.5, 0.01}, 0);
    const Contact contact = closest_after(draft, bubble, SAME, STILL);
    assert_above(contact.gap, contact.touch_gap);
    draft_destroy(draft);
}

static void the_tip_of_a_wall_is_seen_between_nodes(void **state) {
    (void)state;
    Draft *draft = draft_create();
    draft_polygon(draft, (Vec2[]){{0, 0}, {0.5, 0}, {0.53, 0.5}, {0.56, 0}, {1, 0}, {1, 1}, {0, 1}},
                  7);
    const int surface = 5;
    draft->boundaries[surface].free = true;
    const Contact contact = closest_after(draft, surface, SAME, (Vec2){0, -0.4999});
    assert_near(contact.gap, 1e-4, 1e-12);
    assert_int_equal(contact.other, 2);
    draft_destroy(draft);
}

/* A bubble that sits at the origin on the walls x = -1..1 or, if it is half of one, on the axis. */
static Draft *clipped_bubble(double angle, bool on_axis) {
    const double radius = 0.5 / sin(angle);
    const Vec2 along = on_axis ? (Vec2){0, -1} : (Vec2){1, 0},
               out = vec_scale(-1, vec_right(along));
    const Vec2 at[] = {{0.5, 0}, {1, 0}, {1, 1}, {-1, 1}, {-1, 0}, {-0.5, 0}, {0.5, 0}};
    Draft *draft = draft_create();
    const int hole = draft_region(draft, NONE), wall = draft_boundary(draft, false);
    for (int k = 0; k < 6; k++) {
        const Curve line =
            curve_line(&draft->arena, vec_step(vec_scale(at[k].x, along), at[k].y, out),
                       vec_step(vec_scale(at[k + 1].x, along), at[k + 1].y, out));
        draft_piece(draft, line, 0, 1, k < 5 ? DRAFT_FLUID : hole, NONE,
                    k == 0 || k > 3 ? wall : draft_boundary(draft, false));
    }
    const Curve cap = curve_ellipse(&draft->arena, vec_scale(-radius * cos(angle), out),
                                    (Vec2){radius, radius}, on_axis ? 0 : M_PI / 2);
    draft_piece(draft, cap, angle, -angle, DRAFT_FLUID, hole, draft_boundary(draft, true));
    draft->rules.axisymmetric = on_axis;
    return draft;
}

enum { SEAT = 0, CAP = 4 };

static void a_wedge_is_no_contact_until_it_closes(void **state) {
    (void)state;
    for (int k = 0; k < 4; k++) {
        const bool on_axis = k % 2;
        Draft *draft = clipped_bubble(k / 2 ? 0.05 : M_PI / 2, on_axis);
        Contact contact = closest_after(draft, CAP, SAME, STILL);
        assert_above(contact.gap, 5 * contact.touch_gap);
        contact = closest_after(draft, CAP, on_axis ? (Vec2){1e-3, 1} : (Vec2){1, 1e-3}, STILL);
        assert_below(contact.gap, contact.touch_gap);
        assert_int_equal(contact.other, SEAT);
        draft_destroy(draft);
    }
}

static void a_contact_line_runs_out_of_wall(void **state) {
    (void)state;
    Draft *draft = clipped_bubble(0.3, false);
    Contact contact = closest_after(draft, CAP, SAME, (Vec2){0.4999, 0});
    assert_near(contact.gap, 1e-4, 1e-9);
    assert_below(vec_distance(contact.at, (Vec2){1, 0}), 2e-4);
    contact = closest_after(draft, CAP, SAME, (Vec2){0.51, 0});
    assert_below(contact.gap, 0);
    draft_destroy(draft);
}

/* One quadrilateral: a thread whose axis is the left wall, or a tube that has no such wall. */
static void a_neck_on_quadrilaterals_meets_the_axis(void **state) {
    (void)state;
    Draft *draft = draft_box(1, 1);
    Vec2 x[CELL_QUAD];
    int nodes[CELL_QUAD], first_edge[] = {0, 1, 2, 3, 4};
    Edge edges[4];
    for (int k = 0; k < CELL_QUAD; k++) {
        x[k] = vec_step((Vec2){0.5, 0.5}, 0.5, cell_node_local(CELL_QUAD, k));
        nodes[k] = k;
    }
    for (int k = 0; k < 4; k++)
        edges[k] = (Edge){.node = {k, k + 4, (k + 1) % 4}, .s = {0, 0.5, 1}, .piece = k};
    Mesh mesh = {.shape = CELL_QUAD,
                 .node_count = CELL_QUAD,
                 .cell_count = 1,
                 .edge_count = 4,
                 .x = x,
                 .cell_nodes = nodes,
                 .cell_region = &(int){0},
                 .edges = edges,
                 .first_edge = first_edge,
                 .layout = draft->layout};
    Error error;
    assert_ok(mesh_connect(&mesh, NULL, &error), &error);
    draft->rules.axisymmetric = draft->boundaries[RIGHT_WALL].free = true;
    Vec2 *moved = movable_nodes(&mesh);
    moved[5].x = 5e-4;
    Contact contact = closest(draft, &mesh, moved);
    assert_int_equal(contact.other, LEFT_WALL);
    assert_near(contact.gap, 5e-4, 1e-12);
    assert_above(contact.touch_gap, contact.gap);

    draft->boundaries[LEFT_WALL].free = true;
    moved[5].x = 1;
    moved[0].x = moved[3].x = 0.1;
    moved[7].x = 2e-4;
    contact = closest(draft, &mesh, moved);
    assert_int_equal(contact.surface, LEFT_WALL);
    assert_int_equal(contact.other, NONE);
    assert_near(contact.gap, 2e-4, 1e-12);
    arena_release(&mesh.arena);
    draft_destroy(draft);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bubble_nears_and_crosses_its_neighbours),
        cmocka_unit_test(a_surface_meets_itself_across_a_void),
        cmocka_unit_test(a_sharp_tip_does_not_touch_itself),
        cmocka_unit_test(the_tip_of_a_wall_is_seen_between_nodes),
        cmocka_unit_test(a_wedge_is_no_contact_until_it_closes),
        cmocka_unit_test(a_contact_line_runs_out_of_wall),
        cmocka_unit_test(a_neck_on_quadrilaterals_meets_the_axis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
