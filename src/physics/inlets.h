/* Inlets with a flow rate: the velocities of developed flow at their nodes. */
#pragma once

#include "physics/model.h"

/* Fills in the model's inlets, and refuses one that can have no developed flow. */
Status inlets_find(Arena *arena, Model *model, Error *error);

/* Give each Dirichlet node of an inlet its `inflow`, at time t with the nodes at x. The flow rate
 * is what crosses the inlet, also if that moves. */
Status inlets_develop(Model *model, const Vec2 *x, double t, Error *error);

/* What that lets out through one piece of an inlet. */
double inlet_outflow(const Model *model, const Vec2 *x, int piece);
