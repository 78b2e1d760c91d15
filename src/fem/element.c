#include "fem/element.h"

#include <stdbool.h>

static bool has_bubble(const Element *element) {
    return element->velocity_count > (int)element->shape;
}

/* Slopes are at most quadratic in each coordinate, so central differences are exact. */
static void find_second_derivatives(const Element *element, Vec2 local, double second[][3]) {
    const Basis right = element_basis(element, (Vec2){local.x + 0.5, local.y});
    const Basis left = element_basis(element, (Vec2){local.x - 0.5, local.y});
    const Basis above = element_basis(element, (Vec2){local.x, local.y + 0.5});
    const Basis below = element_basis(element, (Vec2){local.x, local.y - 0.5});
    for (int k = 0; k < element->velocity_count; k++) {
        second[k][0] = right.slope[k].x - left.slope[k].x;
        second[k][1] = right.slope[k].y - left.slope[k].y;
        second[k][2] = above.slope[k].y - below.slope[k].y;
    }
}

static void add_point(Element *element, Vec2 local, double weight) {
    find_second_derivatives(element, local, element->second[element->point_count]);
    element->weight[element->point_count] = weight;
    element->basis[element->point_count++] = element_basis(element, local);
}

/* Radon's seven points. */
static void add_triangle_points(Element *element) {
    add_point(element, cell_centre_local(CELL_TRIANGLE), 9.0 / 80);
    for (int sign = -1; sign <= 1; sign += 2) {
        const double near = (6 + sign * sqrt(15)) / 21, far = 1 - 2 * near;
        const double weight = (155 + sign * sqrt(15)) / 2400;
        add_point(element, (Vec2){near, near}, weight);
        add_point(element, (Vec2){far, near}, weight);
        add_point(element, (Vec2){near, far}, weight);
    }
}

/* Gauss's three points each way. */
static void add_quad_points(Element *element) {
    for (int j = -1; j <= 1; j++)
        for (int i = -1; i <= 1; i++)
            add_point(element, vec_scale(sqrt(0.6), (Vec2){i, j}),
                      (i ? 5.0 : 8.0) * (j ? 5.0 : 8.0) / 81);
}

Element element_make(CellShape shape, ElementFamily family) {
    const bool taylor_hood = family == ELEMENT_TAYLOR_HOOD;
    Element element = {.shape = shape,
                       .family = family,
                       .velocity_count = (int)shape + (!taylor_hood && shape == CELL_TRIANGLE),
                       .pressure_count = taylor_hood ? cell_corners(shape) : 3};
    if (shape == CELL_TRIANGLE)
        add_triangle_points(&element);
    else
        add_quad_points(&element);
    return element;
}

Basis element_basis(const Element *element, Vec2 local) {
    const double a = 1 - local.x - local.y, b = local.x, c = local.y;
    Basis basis = {.pressure = {a, b, c}};
    cell_basis(element->shape, local, basis.velocity, basis.slope);
    if (has_bubble(element)) {
        basis.velocity[CELL_TRIANGLE] = 27 * a * b * c;
        basis.slope[CELL_TRIANGLE] = (Vec2){27 * c * (a - b), 27 * b * (a - c)};
    }
    if (element->pressure_count == 4)
        for (int k = 0; k < 4; k++) {
            const Vec2 corner = cell_node_local(CELL_QUAD, k);
            basis.pressure[k] = (1 + corner.x * local.x) * (1 + corner.y * local.y) / 4;
        }
    return basis;
}

int element_pressure_node(const Element *element, int function) {
    static const int centre_right_top[] = {8, 5, 6};
    const bool linear_on_quad = element->shape == CELL_QUAD && element->pressure_count == 3;
    return linear_on_quad ? centre_right_top[function] : function;
}
