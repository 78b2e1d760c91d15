/* The variables c, dx(c), dy(c) and flux(c) of the scalars, at a point of an edge.
 *
 * A scalar that does not reach the edge is 0 there. One on both sides has the gradient of the left.
 */
#pragma once

#include "physics/evaluation.h"

/* A gradient across an edge depends on the cells beside it. If the problem reads any, this lists
 * their dofs after the element's others, from `first_cell_dof` on. */
void edge_couple_cells(Arena *arena, const Model *model, BoundaryElement *element);

Dual edge_variable(Evaluation *evaluation, const BoundaryPoint *at, int variable);

/* Whether all the scalars that an expression uses reach an edge. */
bool edge_has_variables(const Model *model, const Edge *edge, const Expr *expr);

/* Outside an assembly: fill in those `added` variables that an expression uses, or with NULL all.
 */
void edge_sample_variables(const Model *model, const double *state, const Edge *edge, double z,
                           const Expr *expr, double *added);

/* An expression at a point that has its other variables already. */
double edge_eval(const Model *model, const double *state, const Edge *edge, double z,
                 const Expr *expr, ExprPoint at);

/* Likewise at the end of a surface, at a time and a line_speed. */
double end_eval(const Model *model, const double *state, const End *end, const Expr *expr, double t,
                double speed);
