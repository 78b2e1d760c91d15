#include "mesh/quality.h"
#include "support/sketch.h"

static const MeshRules PLAIN = {.resolution = 1};

static void set_frame(Sketch *sketch, const char *const base[2], const char *const direction[2]) {
    SpineSpec *spec = &sketch->domain.spines;
    spec->base = (ExprPair){sketch_formula(sketch, base[0]), sketch_formula(sketch, base[1])};
    spec->direction =
        (ExprPair){sketch_formula(sketch, direction[0]), sketch_formula(sketch, direction[1])};
}

/* Upright spines for s from 0 to 2, in 3 + 5 columns; each layer has 2 rows. */
static SpineSpec *set_layers(Sketch *sketch, const char *lower, const char *upper) {
    sketch_clear(sketch);
    sketch->domain.kind = DOMAIN_SPINES;
    Expr *along[] = {sketch_number(sketch, 0), sketch_number(sketch, 0.5),
                     sketch_number(sketch, 2)};
    Expr *columns[] = {sketch_number(sketch, 3), sketch_number(sketch, 5)};
    Expr *rows = sketch_number(sketch, 2);
    const Layer layers[] = {{0, upper ? "interface" : "top", rows, sketch_formula(sketch, lower)},
                            {1, "top", rows, upper ? sketch_formula(sketch, upper) : NULL}};
    sketch->domain.spines = (SpineSpec){.stretch_count = 2,
                                        .along = COPY(&sketch->arena, Expr *, along, 3),
                                        .columns = COPY(&sketch->arena, Expr *, columns, 2),
                                        .layer_count = upper ? 2 : 1,
                                        .layers = COPY(&sketch->arena, Layer, layers, 2),
                                        .base_name = "bottom",
                                        .first_name = "left",
                                        .last_name = "right"};
    set_frame(sketch, (const char *[]){"s", "0"}, (const char *[]){"0", "1"});
    return &sketch->domain.spines;
}

static void each_node_lies_on_its_own_spine(void **state) {
    Sketch *sketch = *state;
    set_layers(sketch, "if(s > 0.5 && s < 1.2, 1 - 0.4*sin(pi*(s - 0.5)/0.7), 1)", NULL);
    const Mesh *mesh = sketch_mesh(sketch, &(MeshRules){.resolution = 2});
    assert_int_equal(mesh->node_count, 33 * 9);
    for (int node = 0; node < mesh->node_count; node++) {
        const int spine = node / 9;
        const double s = spine < 12 ? spine / 24.0 : 0.5 + (spine - 12) * 0.075;
        const double height = s > 0.5 && s < 1.2 ? 1 - 0.4 * sin(M_PI * (s - 0.5) / 0.7) : 1;
        assert_below(vec_distance(mesh->x[node], (Vec2){s, height * (node % 9) / 8}), 1e-14);
    }
}

static void either_handedness_gives_anticlockwise_cells(void **state) {
    Sketch *sketch = *state;
    const struct {
        const char *base[2], *direction[2];
        double areas[2];
    } frames[] = {{{"s", "0"}, {"0", "3"}, {0.5, 0.5}},
                  {{"0", "s"}, {"1", "0"}, {0.5, 0.5}},
                  {{"s", "0"}, {"3", "-4"}, {0.4, 0.4}},
                  {{"cos(s)", "sin(s)"}, {"cos(s)", "sin(s)"}, {0.5625, 0.6875}},
                  {{"cos(s)", "sin(s)"}, {"-cos(s)", "-sin(s)"}, {0.4375, 0.3125}}};
    for (size_t k = 0; k < sizeof frames / sizeof *frames; k++) {
        set_layers(sketch, "0.25", "0.5");
        set_frame(sketch, frames[k].base, frames[k].direction);
        const Layout *layout = sketch_layout(sketch);
        const Mesh *mesh = sketch_mesh(sketch, &PLAIN);
        double areas[2] = {0, 0};
        for (int cell = 0; cell < mesh->cell_count; cell++)
            areas[mesh->cell_region[cell]] += cell_area(mesh, mesh->x, cell);
        for (int layer = 0; layer < 2; layer++) {
            assert_near(region_area(layout, layer), frames[k].areas[layer], 1e-11);
            assert_near(areas[layer], frames[k].areas[layer], 1e-4);
        }
        assert_int_equal(layout->pieces[1].boundary, boundary_named(layout, "interface"));
        assert_int_equal(layout->pieces[1].region[LEFT], 0);
    }
}

static void pair_up(Sketch *sketch, BoundaryRule *rules, const char *one, const char *other) {
    const int a = boundary_named(sketch_layout(sketch), one);
    const int b = boundary_named(&sketch->layout, other);
    rules[a].partner = b;
    rules[b].partner = a;
}

static void periodic_nodes_find_their_lowest_image(void **state) {
    Sketch *sketch = *state;
    BoundaryRule boundaries[4];
    const MeshRules rules = {.resolution = 1, .boundaries = boundaries};
    SpineSpec *spec = set_layers(sketch, "1", NULL);
    set_frame(sketch, (const char *[]){"s", "0.1*sin(pi*s)"}, (const char *[]){"0.3", "1"});
    pair_up(sketch, boundaries, "left", "right");
    pair_up(sketch, boundaries, "top", "bottom");
    const Mesh *mesh = sketch_mesh(sketch, &rules);
    for (int node = 0; node < mesh->node_count; node++)
        assert_int_equal(mesh->twin[node], node / 5 % 16 * 5 + node % 5 % 4);
    spec->layers[0].height = sketch_formula(sketch, "1 + 0.001*s");
    assert_contains(sketch_refusal(sketch, &rules), "has no match");
    pair_up(sketch, boundaries, "left", "top");
    pair_up(sketch, boundaries, "right", "bottom");
    assert_contains(sketch_refusal(sketch, &rules), "have 8 and 2 edges");
}

static void bad_spines_are_refused(void **state) {
    Sketch *sketch = *state;
    set_layers(sketch, "1 - s", NULL);
    assert_contains(sketch_refusal(sketch, NULL), "must be positive");
    set_layers(sketch, "1 + sqrt(1 - s)", NULL);
    assert_contains(sketch_refusal(sketch, NULL), "s = ");
    set_layers(sketch, "1 + s", "2");
    assert_contains(sketch_refusal(sketch, NULL), "the layers cross");
    SpineSpec *spec = set_layers(sketch, "1", NULL);
    spec->columns[1] = sketch_number(sketch, 2.5);
    assert_contains(sketch_refusal(sketch, &PLAIN), "whole number");
    spec->columns[1] = sketch_number(sketch, 5);
    assert_contains(sketch_refusal(sketch, &(MeshRules){.resolution = 1e12}), "limit of 5000000");
    set_frame(sketch, (const char *[]){"s", "0"}, (const char *[]){"5*(1 - s)", "1"});
    assert_contains(sketch_refusal(sketch, &PLAIN), "the spines meet or cross");
    set_frame(sketch, (const char *[]){"s", "0"}, (const char *[]){"0", "s"});
    assert_contains(sketch_refusal(sketch, NULL), "has no direction");
    set_frame(sketch, (const char *[]){"s - 1", "0"}, (const char *[]){"0", "1"});
    assert_contains(sketch_refusal(sketch, &(MeshRules){.resolution = 1, .axisymmetric = true}),
                    "reaches x = -1");
    spec->along[2] = spec->along[1];
    assert_contains(sketch_refusal(sketch, NULL), "must rise");
}

static void assert_each_change_is_caught(const Mesh *mesh, int *values, int count) {
    Error error;
    for (int k = 0; k < count; k++) {
        const int sound = values[k];
        const int damaged[] = {-2, sound - 1, sound + 1, 1 << 30};
        for (int j = 0; j < 4; j++) {
            values[k] = damaged[j];
            assert_int_equal(mesh_validate(mesh, &error), STATUS_BAD_INPUT);
        }
        values[k] = sound;
    }
    assert_ok(mesh_validate(mesh, &error), &error);
}

static void validation_catches_any_damaged_index(void **state) {
    Sketch *sketch = *state;
    set_layers(sketch, "1", "2");
    const Mesh *mesh = sketch_mesh(sketch, &PLAIN);
    const Layout *layout = &mesh->layout;
    assert_each_change_is_caught(mesh, mesh->cell_nodes, CELL_QUAD * mesh->cell_count);
    assert_each_change_is_caught(mesh, mesh->cell_region, mesh->cell_count);
    assert_each_change_is_caught(mesh, mesh->neighbour, 4 * mesh->cell_count);
    assert_each_change_is_caught(mesh, mesh->first_edge, layout->piece_count + 1);
    assert_each_change_is_caught(mesh, mesh->corner_node, layout->corner_count);
    assert_each_change_is_caught(mesh, mesh->twin, mesh->node_count);
    assert_each_change_is_caught(mesh, mesh->spines->layer, mesh->spines->level_count);
    assert_each_change_is_caught(mesh, mesh->spines->top_level, 2);
    for (Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++) {
        assert_each_change_is_caught(mesh, edge->node, 3);
        assert_each_change_is_caught(mesh, edge->cell, 2);
        assert_each_change_is_caught(mesh, edge->side, 2);
        assert_each_change_is_caught(mesh, &edge->piece, 1);
    }
    for (int k = 0; k < layout->piece_count; k++) {
        assert_each_change_is_caught(mesh, layout->pieces[k].corner, 2);
        assert_each_change_is_caught(mesh, layout->pieces[k].region, 2);
    }
    mesh->x[3].y = NAN;
    assert_int_equal(mesh_validate(mesh, &sketch->error), STATUS_BAD_INPUT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SKETCH_TEST(each_node_lies_on_its_own_spine),
        SKETCH_TEST(either_handedness_gives_anticlockwise_cells),
        SKETCH_TEST(periodic_nodes_find_their_lowest_image),
        SKETCH_TEST(bad_spines_are_refused),
        SKETCH_TEST(validation_catches_any_damaged_index),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
