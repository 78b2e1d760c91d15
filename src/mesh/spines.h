/* Layers of quadrilaterals on spines. */
#pragma once

#include "mesh/domain.h"

/* Region k is layer k. Piece 0 is the base; then each layer has its far side and its stretches of
 * the first and the last spine. The base and the far sides have the spines' s as their parameter.
 */
Status spines_layout(Arena *arena, const Domain *domain, Layout *layout, Error *error);

/* Fill an empty mesh up to what mesh_connect needs. */
Status spines_mesh(const Domain *domain, double resolution, Mesh *mesh, Error *error);
