/* Evaporation: a surface recedes through one fluid at a given speed.
 *
 * The mass that crosses it is the same on both sides. So between two fluids that flow, the normal
 * velocity jumps. The cells on the right then have velocity functions of their own at the surface's
 * nodes, which differ from those of the nodes by the field `velocity_jump`. */
#pragma once

#include "physics/evaluation.h"

/* (u - w).n on one side of an edge that has flow there, over the speed that its condition gives. */
double evaporation_factor(const Model *model, const Edge *edge, int side);

/* That speed past the surface, which is 0 without evaporation. */
Dual evaporation_crossing(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                          int side);

static inline bool edge_has_velocity_jump(const Model *model, const Edge *edge) {
    return model_condition(model, model_edge_index(model, edge))->evaporation &&
           edge_has_flow_beyond(model->mesh, edge);
}

/* Whether a line holds on a wall without slip until its drop has all but dried. */
static inline bool end_is_drying(const Model *model, const End *end) {
    return end->receding && end->receding == model->problem->drying_angle;
}

/* The first surface through which a body of fluid evaporates or condenses, or NULL. */
const Condition *body_evaporation(const Model *model, int body);

/* Give the model's space those velocity functions, or refuse what cannot have them. */
Status evaporation_split_velocities(Arena *arena, Model *model, Error *error);

/* Make the jump respect the walls, and the right side's velocity agree with it. */
void evaporation_impose(const Model *model, double *state);
