/* Sliding the nodes of a boundary along it, back to their spacing in the mesh as it was made. */
#pragma once

#include "motion/tips.h"
#include "physics/model.h"

/* How the nodes of a chain lay when the mesh was made. */
typedef struct {
    Polyline made;
    double *give; /* each chord's part in a change of length; short edges keep theirs */
    int tip_count;
    Tip *tips;
    double *along, *goal; /* room for distances along the chain as it is now */
    Vec2 *placed;
} Spacing;

/* The chain and the mesh must outlive the result. A lack of memory is reported through the arena.
 */
Spacing spacing_make(Arena *arena, const Chain *chain, const Model *model);

/* The ends of an open chain stay, and the nodes of a tip stay on it. */
void respace_chain(Spacing *self, Vec2 *x);

bool spacing_is_distorted(const Spacing *self, const Vec2 *x);

/* Put the nodes of a wall on its curve, between wherever its ends have slid. */
void respace_wall(const Mesh *mesh, const Surfaces *surfaces, int piece, Vec2 *x);
