/* The radius of a tip that a viscous flow pulls on falls exponentially with the capillary number
 * (Jeong and Moffatt 1992), far below any mesh, while the flow around it hardly changes. So round a
 * tip that is too sharp, the surface also retreats through the fluid at the speed
 *
 *     wear * V * curvature,
 *
 * where V is the highest speed on the boundary. That puts no force on the flow, and the sliver that
 * it takes off goes back into the body's volume. The wear is a length. It rises smoothly with the
 * tip's sharpness and follows it over a few steps, so each step's equations stay nearly linear. */
#include "physics/cusp.h"

/* In radii at which wear begins. Near a contact line a surface may bend as it will. */
static const double tip_reach = 4, end_reach = 20;

static double edge_radius(const Edge *edge, const Vec2 *x) {
    const Vec2 chord = vec_sub(x[edge->node[2]], x[edge->node[0]]);
    const Vec2 half = vec_sub(x[edge->node[1]], x[edge->node[0]]);
    return vec_length(chord) * vec_dot(chord, chord) / fabs(8 * vec_cross(chord, half));
}

static bool is_near_contact_line(const Model *model, const Vec2 *x, Vec2 at, double radius) {
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++)
        if ((end->angle || model_condition(model, end->wall)->kind != CONDITION_SYMMETRY) &&
            vec_distance(at, x[end->node]) < end_reach * radius)
            return true;
    return false;
}

static void spread_wear(Model *model, const Vec2 *x, Vec2 tip, double reach, double wear) {
    for (Rim *rim = model->rims; rim < model->rims + model->rim_count; rim++)
        for (int k = 0; k < 3; k++) {
            const Vec2 away = vec_sub(x[model->mesh->edges[rim->edge].node[k]], tip);
            const double near = 1 - vec_dot(away, away) / (reach * reach);
            if (near > 0 && model_edge_is_free(model, rim->edge))
                rim->wear[k] += wear * near * near;
        }
}

/* The radius at which wear begins on an edge. */
static double onset(const Model *model, const Edge *edge, Bluntness bluntness) {
    double size = model->length;
    for (int side = LEFT; side <= RIGHT; side++)
        if (model->bodies.of_piece[edge->piece][side] != NONE)
            size =
                fmin(size, sqrt(model->moments[model->bodies.of_piece[edge->piece][side]].volume));
    return fmin(bluntness.share * size, bluntness.cap);
}

void cusps_follow(Model *model, const Vec2 *x, Bluntness bluntness, double share) {
    const Mesh *mesh = model->mesh;
    bool measured = false;
    for (int i = 0; i < 3 * model->rim_count; i++)
        model->rims[i / 3].wear[i % 3] *= 1 - share;
    for (const Rim *rim = model->rims; rim < model->rims + model->rim_count; rim++) {
        const Edge *edge = &mesh->edges[rim->edge];
        const double radius = edge_radius(edge, x);
        if (!model_edge_is_free(model, rim->edge) || !(radius < bluntness.share * model->length))
            continue;
        if (!measured)
            bodies_measure(&model->bodies, mesh, x, false, model->moments);
        measured = true;
        const double limit = onset(model, edge, bluntness), excess = fmin(limit / radius - 1, 8);
        const double turn = vec_distance(x[edge->node[0]], x[edge->node[2]]) / radius;
        if (excess > 0 && !is_near_contact_line(model, x, x[edge->node[1]], limit))
            spread_wear(model, x, x[edge->node[1]], tip_reach * limit,
                        share * 0.015 * limit * turn * excess * excess);
    }
}

bool cusps_are_worn(const Model *model) {
    for (int i = 0; i < model->rim_count; i++)
        if (model->rims[i].wear[1] > 0)
            return true;
    return false;
}

double cusps_speed(const Model *model, const Instant *instant) {
    double square = 0;
    for (int i = 0; i < model->rim_count && !instant->resting; i++) {
        const Vec2 u =
            state_velocity(instant->origin)[model->mesh->edges[model->rims[i].edge].node[1]];
        square = fmax(square, vec_dot(u, u));
    }
    return sqrt(square);
}

double cusps_least_radius(const Model *model) {
    double least = INFINITY;
    for (const Rim *rim = model->rims; rim < model->rims + model->rim_count; rim++)
        if (model_edge_is_free(model, rim->edge))
            least = fmin(least, edge_radius(&model->mesh->edges[rim->edge], model->mesh->x));
    return least;
}
