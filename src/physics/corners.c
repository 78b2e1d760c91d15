#include "physics/corners.h"

#include "fem/sample.h"
#include "geometry/track.h"

static const double least_jump = 0.01; /* of the wall's speed */

/* A piston at its cylinder: the fluid in the corner goes with the one, and so slides on the other.
 */
static bool is_scraped_by_motion(const Model *model, const double *state, int piece, int end) {
    const Mesh *mesh = model->mesh;
    const int other = layout_neighbours(&mesh->layout, piece, end).next;
    if (other == NONE || !piece_is_wall(model->problem, &mesh->layout.pieces[other]))
        return false;
    const Edge *edge = &mesh->edges[mesh->first_edge[piece + end] - end];
    const Vec2 own = model_wall_velocity(model, model_edge_index(model, edge), 2 * end);
    const Vec2 u = state_velocity(state)[edge->node[end ? 2 : 0]];
    const Vec2 along = vec_unit(sample_edge(edge->node, model_position(model, state), end).tangent);
    return fabs(vec_dot(vec_sub(own, u), along)) > least_jump * (vec_length(own) + vec_length(u));
}

bool corner_is_scraped(const Model *model, const double *state, double t, int piece, int end) {
    const Mesh *mesh = model->mesh;
    const Piece *wall = &mesh->layout.pieces[piece];
    const Condition *condition = piece_condition(model->problem, wall);
    const int node = mesh->corner_node[wall->corner[end]];
    if (!piece_has_flow(&mesh->layout, wall) || !condition_grips(condition) ||
        node_freedom(&model->dirichlet, node) > 0)
        return false;
    if (condition_is_at_rest(condition))
        return model->walls && is_scraped_by_motion(model, state, piece, end);
    const Vec2 x = model_position(model, state)[node], u = state_velocity(state)[node];
    const Vec2 own = condition_velocity(condition, x, t);
    const Vec2 middle = curve_point(&wall->curve, (wall->s[0] + wall->s[1]) / 2);
    const double speed = vec_length(own) + vec_length(condition_velocity(condition, middle, t));
    const Vec2 along = vec_unit(curve_derivative(&wall->curve, wall->s[end]));
    return fmin(fabs(vec_dot(own, along)), fabs(vec_dot(vec_sub(own, u), along))) >
           least_jump * speed;
}

bool corner_has_moving_parts(const Model *model, int piece, int end) {
    const Layout *layout = &model->mesh->layout;
    const int other = layout_neighbours(layout, piece, end).next;
    if (!model->walls || other == NONE || !piece_is_wall(model->problem, &layout->pieces[other]))
        return false;
    const Piece *own = &layout->pieces[piece], *next = &layout->pieces[other];
    if (!own->track || !next->track)
        return own->track || next->track;
    return own->owner != next->owner || (own->track->is_line && own->track->anchor != 0.5);
}
