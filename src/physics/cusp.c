/* The radius of a tip that a viscous flow pulls on falls exponentially with the capillary number
 * (Jeong and Moffatt 1992), far below any mesh, while the flow around it hardly changes. So round a
 * tip that is too sharp, the surface also retreats through the fluid at the speed wear * V *
 * curvature, where V is the highest speed on the boundary. That puts no force on the flow, and the
 * sliver that it takes off goes back into the body's volume. The wear is a length. It rises with
 * the tip's sharpness, and changes only with the mesh, so the equations stay smooth. */
#include "physics/cusp.h"

static const double tip_reach = 6; /* in the tip's radii */
static const double end_reach =
    20; /* likewise: near a contact line a surface may bend as it will */

static bool is_free(const Model *model, const Rim *rim) {
    return model_condition(model, rim->edge)->kind == CONDITION_FREE_SURFACE;
}

static double edge_radius(const Mesh *mesh, const Edge *edge) {
    const Vec2 chord = vec_sub(mesh->x[edge->node[2]], mesh->x[edge->node[0]]);
    const Vec2 half = vec_sub(mesh->x[edge->node[1]], mesh->x[edge->node[0]]);
    return pow(vec_length(chord), 3) / fabs(8 * vec_cross(chord, half));
}

static bool is_near_contact_line(const Model *model, Vec2 at, double radius) {
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++)
        if ((end->angle || model_condition(model, end->wall)->kind != CONDITION_SYMMETRY) &&
            vec_distance(at, model->mesh->x[end->node]) < end_reach * radius)
            return true;
    return false;
}

static void spread_wear(Model *model, Vec2 tip, double radius, double wear) {
    const Mesh *mesh = model->mesh;
    for (Rim *rim = model->rims; rim < model->rims + model->rim_count; rim++)
        for (int k = 0; k < 3 && is_free(model, rim); k++) {
            const double far =
                vec_distance(mesh->x[mesh->edges[rim->edge].node[k]], tip) / (tip_reach * radius);
            if (far < 1)
                rim->wear[k] = fmax(rim->wear[k], wear * (1 - far * far) * (1 - far * far));
        }
}

void cusps_set_wear(Model *model, Bluntness bluntness) {
    const Mesh *mesh = model->mesh;
    bodies_measure(&model->bodies, mesh, mesh->x, false, model->moments);
    for (const Rim *rim = model->rims; rim < model->rims + model->rim_count; rim++) {
        const Edge *edge = &mesh->edges[rim->edge];
        double size = model->length;
        for (int side = LEFT; side <= RIGHT; side++)
            if (model->bodies.of_piece[edge->piece][side] != NONE)
                size = fmin(size,
                            sqrt(model->moments[model->bodies.of_piece[edge->piece][side]].volume));
        const double limit = fmin(bluntness.share * size, bluntness.cap),
                     radius = edge_radius(mesh, edge);
        const Vec2 at = mesh->x[edge->node[1]];
        if (is_free(model, rim) && radius < limit && !is_near_contact_line(model, at, limit))
            spread_wear(model, at, fmax(radius, limit / 3),
                        0.03 * limit * fmin(pow(limit / radius, 2), 16));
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
        if (is_free(model, rim))
            least = fmin(least, edge_radius(model->mesh, &model->mesh->edges[rim->edge]));
    return least;
}
