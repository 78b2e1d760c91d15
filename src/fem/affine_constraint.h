/* How the degrees of freedom (dofs) of a state depend on the unknowns of Newton's method.
 *
 * Dirichlet values, slip along a slanted wall, periodic images and spines are all affine
 * constraints, so that assembly knows none of them. */
#pragma once

#include "geometry/layout.h"

/* A dof changes by the weighted sum of up to two unknowns, and its residual, weighted, goes to
 * one equation. Each is NONE if absent. Weights may change at any time, but numbers may not. */
typedef struct {
    int unknown[2], equation;
    double weight[2], test_weight;
} AffineConstraint;

static inline AffineConstraint affine_constraint(int unknown, double weight) {
    return (AffineConstraint){{unknown, NONE}, unknown, {weight, 0}, weight};
}

/* Whether the dof changes with any unknown, at the present weights. */
static inline bool constraint_varies(const AffineConstraint *constraint) {
    return (constraint->unknown[0] != NONE && constraint->weight[0] != 0) ||
           (constraint->unknown[1] != NONE && constraint->weight[1] != 0);
}

/* state += factor C change, where C is the matrix of the constraints' weights. */
void constraints_distribute(const AffineConstraint *constraints, int dof_count, double factor,
                            const double *change, double *state);

/* Sum the dofs' residuals into their equations. */
void constraints_condense(const AffineConstraint *constraints, int dof_count,
                          const double *dof_residual, int unknown_count, double *residual);
