/* Interior penalties, which keep a surface smooth where its tension is too weak to. */
#pragma once

#include "fem/pattern.h"
#include "physics/evaluation.h"

enum { JOINT_DOFS = 4 * JOINT_NODES };

/* The joints of a model's surfaces. A lack of memory is reported through the arena. */
void joints_find(Arena *arena, Model *model);

/* The dofs of a joint: the positions of its five nodes, then their velocities. */
int joint_dofs(const Space *space, const Joint *joint, int *dofs);

/* Add to the dofs' residuals and, unless it is NULL, to a block of the Jacobian. */
void joint_add(Evaluation *evaluation, const Trajectory *path, const Joint *joint, double *residual,
               Pattern *jacobian, int block);
