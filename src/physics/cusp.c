/* The radius of a tip that a viscous flow pulls on falls exponentially with the capillary number
 * (Jeong and Moffatt 1992), far below any mesh, while the flow around it hardly changes. So round a
 * tip that is too sharp, the surface also retreats through the fluid at the speed
 *
 *     L * V * curvature,
 *
 * where V is the highest speed on the boundary. That puts no force on the flow, and the sliver that
 * it takes off goes back into the body's volume. The regularisation length L rises smoothly with
 * the tip's sharpness and follows it over a few steps, so each step's equations stay nearly linear.
 */
#include "physics/cusp.h"

/* In radii at which regularisation begins. Near a contact line a surface may bend as it will. */
static const double tip_reach = 4, end_reach = 20;

static double edge_radius(const Edge *edge, const Vec2 *x) {
    const Vec2 chord = vec_sub(x[edge->node[2]], x[edge->node[0]]);
    const Vec2 half = vec_sub(x[edge->node[1]], x[edge->node[0]]);
    return vec_length(chord) * vec_dot(chord, chord) / fabs(8 * vec_cross(chord, half));
}

/* An edge that meets the axis at a slant is the tip of a cone, however straight it is. It counts as
 * the circle through its ends that is smooth there. */
static double tip_radius(const Model *model, const Edge *edge, const Vec2 *x) {
    const Axis axis = model->problem->axisymmetric;
    const Vec2 chord = vec_sub(x[edge->node[2]], x[edge->node[0]]);
    const double own = edge_radius(edge, x);
    if (!axis || fmin(axis_radius(axis, x[edge->node[0]]), axis_radius(axis, x[edge->node[2]])) >
                     1e-6 * vec_length(chord))
        return own;
    return fmin(own, vec_dot(chord, chord) / fabs(2 * vec_cross(chord, axis_outward(axis))));
}

static bool is_near_contact_line(const Model *model, const Vec2 *x, Vec2 at, double radius) {
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++)
        if ((end->angle || !condition_has(model_condition(model, end->wall), TRAIT_MIRROR)) &&
            vec_distance(at, x[end->node]) < end_reach * radius)
            return true;
    return false;
}

static void spread_regularisation(Model *model, const Vec2 *x, Vec2 tip, double reach,
                                  double regularisation) {
    for (BoundaryElement *element = model->boundary_elements;
         element < model->boundary_elements + model->boundary_element_count; element++)
        for (int k = 0; k < 3; k++) {
            const Vec2 away = vec_sub(x[model->mesh->edges[element->edge].node[k]], tip);
            const double near = 1 - vec_dot(away, away) / (reach * reach);
            if (near > 0 && model_edge_is_free(model, element->edge))
                element->regularisation[k] += regularisation * near * near;
        }
}

/* The radius at which regularisation begins on an edge. */
static double onset(const Model *model, const Edge *edge, CuspOnset cusp_onset) {
    double size = model->length;
    for (int side = LEFT; side <= RIGHT; side++)
        if (model->bodies.of_piece[edge->piece][side] != NONE)
            size =
                fmin(size, sqrt(model->moments[model->bodies.of_piece[edge->piece][side]].volume));
    return fmin(cusp_onset.share * size, cusp_onset.cap);
}

void cusps_follow(Model *model, const Vec2 *x, CuspOnset cusp_onset, double share) {
    const Mesh *mesh = model->mesh;
    bool measured = false;
    for (int i = 0; i < 3 * model->boundary_element_count; i++)
        model->boundary_elements[i / 3].regularisation[i % 3] *= 1 - share;
    for (const BoundaryElement *element = model->boundary_elements;
         element < model->boundary_elements + model->boundary_element_count; element++) {
        const Edge *edge = &mesh->edges[element->edge];
        const double radius = tip_radius(model, edge, x);
        if (!model_edge_is_free(model, element->edge) ||
            !(radius < cusp_onset.share * model->length))
            continue;
        if (!measured)
            bodies_measure(&model->bodies, mesh, x, false, model->moments);
        measured = true;
        const double limit = onset(model, edge, cusp_onset), excess = fmin(limit / radius - 1, 8);
        const double turn = vec_distance(x[edge->node[0]], x[edge->node[2]]) / radius;
        if (excess > 0 && !is_near_contact_line(model, x, x[edge->node[1]], limit))
            spread_regularisation(model, x, x[edge->node[1]], tip_reach * limit,
                                  share * 0.015 * limit * turn * excess * excess);
    }
}

bool cusps_are_regularised(const Model *model) {
    for (int i = 0; i < model->boundary_element_count; i++)
        for (int k = 0; k < 3; k++)
            if (model->boundary_elements[i].regularisation[k] > 0)
                return true;
    return false;
}

double cusps_speed(const Model *model, const double *state) {
    double square = 0;
    for (int i = 0; i < model->boundary_element_count; i++) {
        const Vec2 u =
            state_velocity(state)[model->mesh->edges[model->boundary_elements[i].edge].node[1]];
        square = fmax(square, vec_dot(u, u));
    }
    return sqrt(square);
}

double cusps_least_radius(const Model *model) {
    double least = INFINITY;
    for (const BoundaryElement *element = model->boundary_elements;
         element < model->boundary_elements + model->boundary_element_count; element++)
        if (model_edge_is_free(model, element->edge))
            least = fmin(least, edge_radius(&model->mesh->edges[element->edge], model->mesh->x));
    return least;
}
