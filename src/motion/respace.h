/* Sliding the nodes of a boundary along it, back to their spacing in the mesh as it was made. */
#pragma once

#include "physics/surface.h"

/* The ends of an open chain stay. `work` has room for two points for each node of the chain. */
void respace_chain(const Chain *chain, const Vec2 *made, Vec2 *x, Vec2 *work);

/* Put the nodes of a wall on its curve, between wherever its ends have slid. */
void respace_wall(const Mesh *mesh, const Surfaces *surfaces, int piece, Vec2 *x);
