/* Steps along a branch of steady states, by pseudo-arclength (Keller 1977).
 *
 * The branch's current point is the newest state of the history. The level before it is a state
 * just behind on the tangent, which keeps the sense of travel from mesh to mesh. */
#pragma once

#include "solve/system.h"

typedef struct {
    /* Give the parameter a value, and a state whatever walls and volumes go with it. */
    Status (*set)(void *data, double value, double *state, Error *error);
    void *data;
    Instant instant;
    double range, speed; /* the changes of parameter and of velocity that count as 1 */
} Branch;

/* A unit tangent, or a point and its tangent. */
typedef struct {
    double value;
    double slope;      /* of the parameter over its range, along the branch; 0 at a fold */
    double *direction; /* of the unknowns */
} BranchPoint;

/* Find the tangent at the current point, in the sense of the level behind and of `point->slope`. It
 * may raise the branch's speed. */
Status arclength_tangent(System *system, Branch *branch, BranchPoint *point, Error *error);

/* Solve for the point a distance along the tangent, in the system's `trial`. If `exact`, the
 * parameter keeps the value that `to` has. Returns the cosine between the two tangents in *turn. */
Status arclength_step(System *system, const Branch *branch, const BranchPoint *from,
                      double distance, bool exact, BranchPoint *to, double *turn, Error *error);

/* Make the trial state the current point. */
void arclength_accept(System *system, const BranchPoint *point);
