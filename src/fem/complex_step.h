/* A small block of equations that is written once, in dual numbers, and so gives its own Jacobian.
 */
#pragma once

#include "fem/dual.h"
#include "fem/pattern.h"
#include "fem/space.h"

typedef struct {
    int index; /* among the Jacobian's blocks */
    int dof_count;
    const int *dofs;
    /* From each dof's value and rate, fill in its residual; or return false if all are 0. */
    bool (*residual)(const void *data, const Dual *value, const Dual *rate, Dual *rows);
    const void *data;
} DualBlock;

/* Add to the dofs' residuals and, unless it is NULL, to the Jacobian. */
void complex_step_add(const DualBlock *block, const Trajectory *path, double *residual,
                      Pattern *jacobian);
