#include "physics/corners.h"

static const double least_jump = 0.01; /* of the wall's speed */

bool corner_is_scraped(const Model *model, const double *state, double t, int piece, int end) {
    const Mesh *mesh = model->mesh;
    const Piece *wall = &mesh->layout.pieces[piece];
    const Condition *condition = piece_condition(model->problem, wall);
    const int node = mesh->corner_node[wall->corner[end]];
    if (piece_is_dry(&mesh->layout, wall) || !condition_grips(condition) ||
        condition_is_at_rest(condition) || node_freedom(&model->dirichlet, node) > 0)
        return false;
    const Vec2 x = model_position(model, state)[node], u = state_velocity(state)[node];
    const Vec2 own = condition_velocity(condition, x, t);
    const Vec2 middle = curve_point(&wall->curve, (wall->s[0] + wall->s[1]) / 2);
    const double speed = vec_length(own) + vec_length(condition_velocity(condition, middle, t));
    const Vec2 along = vec_unit(curve_derivative(&wall->curve, wall->s[end]));
    return fmin(fabs(vec_dot(own, along)), fabs(vec_dot(vec_sub(own, u), along))) >
           least_jump * speed;
}
