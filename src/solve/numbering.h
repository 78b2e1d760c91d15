/* The unknowns of a model, node by node and with the global ones last, and the affine constraints
 * that tie the dofs to them. */
#pragma once

#include "motion/motion.h"

typedef struct {
    int count;
    unsigned char *field;          /* of each unknown */
    int *count_of_field;           /* for each field */
    int *surface;                  /* for each node, its displacement, or NONE */
    AffineConstraint *constraints; /* for each dof */
} Numbering;

/* A lack of memory is reported through the arena. */
Numbering numbering_make(Arena *arena, const Model *model);

/* Point the constraints along the model's current directions, with the nodes at x. */
void numbering_constrain(Numbering *numbering, const Model *model, const Motion *motion,
                         const Vec2 *x);
