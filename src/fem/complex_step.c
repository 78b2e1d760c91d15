#include "fem/complex_step.h"

static void add_jacobian(const DualBlock *block, double rate_factor, Dual *value, Dual *rate,
                         Pattern *jacobian) {
    const int count = block->dof_count;
    double local[count * count];
    Dual rows[count];
    for (int j = 0; j < count; j++) {
        if (!constraint_varies(&jacobian->constraints[block->dofs[j]]))
            continue;
        value[j] += dual(0, dual_step);
        rate[j] += dual(0, rate_factor * dual_step);
        block->residual(block->data, value, rate, rows);
        value[j] = creal(value[j]);
        rate[j] = creal(rate[j]);
        for (int i = 0; i < count; i++)
            local[j * count + i] = cimag(rows[i]) / dual_step;
    }
    pattern_add(jacobian, block->index, &(LocalMatrix){count, 0, count, local, 1});
}

void complex_step_add(const DualBlock *block, const Trajectory *path, double *residual,
                      Pattern *jacobian) {
    const int count = block->dof_count, *dofs = block->dofs;
    if (count < 1)
        return;
    Dual value[count], rate[count], rows[count];
    for (int i = 0; i < count; i++) {
        value[i] = path->state[dofs[i]];
        rate[i] = path->rate * (path->state[dofs[i]] - path->origin[dofs[i]]);
    }
    if (!block->residual(block->data, value, rate, rows))
        return;
    for (int i = 0; i < count; i++)
        residual[dofs[i]] += creal(rows[i]);
    if (jacobian)
        add_jacobian(block, path->rate, value, rate, jacobian);
}
