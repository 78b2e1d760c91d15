/* How a mesh follows its free surfaces.
 *
 * Each moving node of a surface has one unknown, its displacement across the surface, and a
 * junction has two. A Motion
 * constrains positions to those unknowns, and places all other nodes once the surfaces are given.
 * It keeps no memory of earlier positions. */
#pragma once

#include "physics/model.h"

typedef struct Motion Motion;

struct Motion {
    /* Set the unknowns and weights of the position dofs. `unknown` has a number for each moving
     * node. The walls must have been followed to x. */
    void (*constrain)(const Motion *self, const Vec2 *x, const int *unknown,
                      AffineConstraint *constraints);

    /* Move the nodes to suit the shapes of the surfaces at x and the layout's walls. */
    Status (*relax)(Motion *self, Vec2 *x, Error *error);

    /* Whether the surfaces at x have lost a feature that the mesh was made for. NULL on spines. */
    bool (*is_distorted)(const Motion *self, const Vec2 *x);

    void (*release)(Motion *self); /* frees what is not in the arena; may be NULL */
};

/* Both return NULL without memory. The arena and the model must outlive the result. */
Motion *spine_motion_make(Arena *arena, const Model *model);
Motion *solid_motion_make(Arena *arena, const Model *model, double poisson_ratio);

/* Spines can move only the base and the far sides of layers. */
Status spine_motion_check(const Model *model, Error *error);
