#include "support/sketch.h"

#include "mesh/quality.h"

#include <stdlib.h>
#include <string.h>

int sketch_setup(void **state) {
    *state = calloc(1, sizeof(Sketch));
    assert_non_null(*state);
    sketch_clear(*state);
    return 0;
}

static void release(Sketch *sketch) {
    mesh_destroy(sketch->mesh);
    if (sketch->scope)
        scope_destroy(sketch->scope);
    arena_release(&sketch->arena);
}

int sketch_teardown(void **state) {
    release(*state);
    free(*state);
    return 0;
}

void sketch_clear(Sketch *sketch) {
    release(sketch);
    *sketch = (Sketch){.scope = scope_create()};
    sketch->domain.shapes = NEW(&sketch->arena, Shape, MAX_SKETCH_SHAPES);
}

Expr *sketch_formula(Sketch *sketch, const char *text) {
    Expr *expr = NULL;
    assert_ok(expr_compile(sketch->scope, text, USES_CURVE, NULL, &expr, &sketch->error),
              &sketch->error);
    return expr;
}

static double stored_value(const menisk_point *at, void *value) {
    (void)at;
    return *(double *)value;
}

Expr *sketch_number(Sketch *sketch, double value) {
    Expr *expr = NULL;
    double *stored = COPY(&sketch->arena, double, &value, 1);
    assert_ok(expr_wrap(sketch->scope, stored_value, stored, 0, NULL, &expr, &sketch->error),
              &sketch->error);
    return expr;
}

static ExprPair pair(Sketch *sketch, Vec2 value) {
    return (ExprPair){sketch_number(sketch, value.x), sketch_number(sketch, value.y)};
}

static Shape *add_shape(Sketch *sketch, ShapeKind kind, const char *name, int fluid) {
    assert_true(sketch->domain.shape_count < MAX_SKETCH_SHAPES);
    Shape *shape = &sketch->domain.shapes[sketch->domain.shape_count++];
    *shape = (Shape){.kind = kind, .name = name, .fluid = fluid};
    return shape;
}

Shape *sketch_rectangle(Sketch *sketch, const char *name, int fluid, Vec2 low, Vec2 high) {
    Shape *shape = add_shape(sketch, SHAPE_RECTANGLE, name, fluid);
    for (int k = 0; k < 2; k++) {
        shape->x[k] = sketch_number(sketch, k ? high.x : low.x);
        shape->y[k] = sketch_number(sketch, k ? high.y : low.y);
    }
    return shape;
}

Shape *sketch_ellipse(Sketch *sketch, const char *name, int fluid, Vec2 center, Vec2 radii) {
    Shape *shape = add_shape(sketch, SHAPE_ELLIPSE, name, fluid);
    shape->center = pair(sketch, center);
    shape->radii = pair(sketch, radii);
    return shape;
}

Shape *sketch_circle(Sketch *sketch, const char *name, int fluid, Vec2 center, double radius) {
    Shape *shape = sketch_ellipse(sketch, name, fluid, center, (Vec2){radius, radius});
    shape->kind = SHAPE_CIRCLE;
    return shape;
}

void sketch_outline(Sketch *sketch, const char *name, int fluid) {
    add_shape(sketch, SHAPE_OUTLINE, name, fluid)->strokes =
        NEW(&sketch->arena, Stroke, MAX_SKETCH_STROKES);
}

static Stroke *add_stroke(Sketch *sketch, StrokeKind kind, const char *name, int count) {
    Shape *shape = &sketch->domain.shapes[sketch->domain.shape_count - 1];
    assert_true(shape->stroke_count < MAX_SKETCH_STROKES);
    Stroke *stroke = &shape->strokes[shape->stroke_count++];
    *stroke = (Stroke){.kind = kind, .name = name, .count = count};
    return stroke;
}

void sketch_line(Sketch *sketch, const char *name, int count, const Vec2 *vertices) {
    Stroke *stroke = add_stroke(sketch, STROKE_LINE, name, count);
    stroke->vertices = NEW(&sketch->arena, ExprPair, count);
    for (int k = 0; k < count; k++)
        stroke->vertices[k] = pair(sketch, vertices[k]);
}

void sketch_curve(Sketch *sketch, const char *name, const char *x, const char *y, Vec2 range) {
    Stroke *stroke = add_stroke(sketch, STROKE_CURVE, name, 0);
    stroke->formula = (ExprPair){sketch_formula(sketch, x), sketch_formula(sketch, y)};
    stroke->s[0] = sketch_number(sketch, range.x);
    stroke->s[1] = sketch_number(sketch, range.y);
}

void sketch_table(Sketch *sketch, const char *name, int count, const Vec2 *points) {
    add_stroke(sketch, STROKE_POINTS, name, count)->points =
        COPY(&sketch->arena, Vec2, points, count);
}

static double piece_length(const Piece *piece) {
    return fabs(curve_length(&piece->curve, piece->s[0], piece->s[1]));
}

static double total_length(const Layout *layout) {
    double length = 0;
    for (int k = 0; k < layout->piece_count; k++)
        length += piece_length(&layout->pieces[k]);
    return length;
}

const Layout *sketch_layout(Sketch *sketch) {
    Layout *layout = &sketch->layout;
    assert_ok(domain_layout(&sketch->arena, &sketch->domain, layout, &sketch->error),
              &sketch->error);
    const double tolerance = 1e-8 * total_length(layout);
    for (int k = 0; k < layout->piece_count; k++) {
        const Piece *piece = &layout->pieces[k];
        assert_int_equal(piece->origin, k);
        assert_int_not_equal(piece->region[LEFT], NONE);
        assert_false(piece_is_dry(layout, piece) &&
                     layout_fluid(layout, piece->region[RIGHT]) != NONE);
        for (int end = 0; end < 2; end++)
            assert_below(vec_distance(curve_point(&piece->curve, piece->s[end]),
                                      layout->corners[piece->corner[end]]),
                         tolerance);
    }
    return layout;
}

const Mesh *sketch_mesh(Sketch *sketch, const MeshRules *rules) {
    mesh_destroy(sketch->mesh);
    assert_ok(domain_mesh(&sketch->domain, rules, &sketch->mesh, &sketch->error), &sketch->error);
    const Mesh *mesh = sketch->mesh;
    assert_ok(mesh_validate(mesh, &sketch->error), &sketch->error);
    assert_int_equal(mesh_find_folded(mesh, mesh->x), NONE);
    const double tolerance = 1e-10 * total_length(&mesh->layout);
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++)
        for (int k = 0; k < 3; k++)
            assert_below(vec_distance(curve_point(&edge_piece(mesh, edge)->curve, edge->s[k]),
                                      mesh->x[edge->node[k]]),
                         tolerance);
    return mesh;
}

const char *sketch_refusal(Sketch *sketch, const MeshRules *rules) {
    mesh_destroy(sketch->mesh);
    sketch->mesh = NULL;
    const Status status =
        rules ? domain_mesh(&sketch->domain, rules, &sketch->mesh, &sketch->error)
              : domain_layout(&sketch->arena, &sketch->domain, &sketch->layout, &sketch->error);
    assert_int_equal(status, STATUS_BAD_INPUT);
    return sketch->error.message;
}

/* Half the integral of (x - origin) cross dx, by Gauss's rule of three points on short steps. */
static double swept_area(const Piece *piece, Vec2 origin) {
    enum { STEPS = 1024 };
    const double step = (piece->s[1] - piece->s[0]) / STEPS;
    double sum = 0;
    for (int k = 0; k < STEPS; k++)
        for (int j = -1; j <= 1; j++) {
            const double s = piece->s[0] + step * (k + 0.5 + j * sqrt(0.15));
            sum += (j ? 5 : 8) * vec_cross(vec_sub(curve_point(&piece->curve, s), origin),
                                           curve_derivative(&piece->curve, s));
        }
    return sum * step / 36;
}

double region_area(const Layout *layout, int region) {
    double area = 0;
    for (int k = 0; k < layout->piece_count; k++) {
        const Piece *piece = &layout->pieces[k];
        const int sign = (piece->region[LEFT] == region) - (piece->region[RIGHT] == region);
        if (sign != 0)
            area += sign * swept_area(piece, layout->corners[0]);
    }
    return area;
}

int boundary_named(const Layout *layout, const char *name) {
    for (int k = 0; k < layout->boundary_count; k++)
        if (strcmp(layout->boundary_names[k], name) == 0)
            return k;
    fail_msg("no boundary is named %s", name);
    return 0;
}

double boundary_length(const Layout *layout, const char *name) {
    const int boundary = boundary_named(layout, name);
    double length = 0;
    for (int k = 0; k < layout->piece_count; k++)
        if (layout->pieces[k].boundary == boundary && !piece_is_dry(layout, &layout->pieces[k]))
            length += piece_length(&layout->pieces[k]);
    return length;
}
