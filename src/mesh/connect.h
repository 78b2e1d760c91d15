/* The last step in making a mesh: how its cells, edges and periodic boundaries meet. */
#pragma once

#include "mesh/mesh.h"
#include "mesh/rules.h"

/* Given the shape, the counts, x, cell_nodes, cell_region, layout, first_edge and each edge's
 * node, s and piece: fill each edge's cell and side, and allocate and fill neighbour, corner_node
 * and twin. Neighbours do not reach across periodic boundaries.
 *
 * Periodic boundaries must be translates of each other, node for node, or the input is bad. With
 * NULL for the rules or their boundaries, nothing is periodic. */
Status mesh_connect(Mesh *mesh, const MeshRules *rules, Error *error);
