#include "fem/affine_constraint.h"

#include <string.h>

void constraints_distribute(const AffineConstraint *constraints, int dof_count, double factor,
                            const double *change, double *state) {
    for (int dof = 0; dof < dof_count; dof++)
        for (int k = 0; k < 2; k++)
            if (constraints[dof].unknown[k] != NONE)
                state[dof] +=
                    factor * constraints[dof].weight[k] * change[constraints[dof].unknown[k]];
}

void constraints_condense(const AffineConstraint *constraints, int dof_count,
                          const double *dof_residual, int unknown_count, double *residual) {
    memset(residual, 0, (size_t)unknown_count * sizeof *residual);
    for (int dof = 0; dof < dof_count; dof++)
        if (constraints[dof].equation != NONE)
            residual[constraints[dof].equation] += constraints[dof].test_weight * dof_residual[dof];
}
