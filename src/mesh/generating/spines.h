/* Layers of quadrilaterals on spines. */
#pragma once

#include "mesh/domain.h"

/* Region k is layer k. Piece 0 is the base; then each layer has its far side and its stretches of
 * the first and the last spine. The parameter of the base and the far sides is the spines' s. */
Status spines_layout(Arena *arena, const Domain *domain, Layout *layout, Error *error);

/* Fill an empty mesh up to what mesh_connect needs. */
Status spines_mesh(const Domain *domain, double resolution, Mesh *mesh, Error *error);

/* Give the spines their bases and directions at time t, and find the height of each layer on each.
 */
Status spines_move(const Domain *domain, double resolution, double t, Spines *spines,
                   double *heights, Error *error);
