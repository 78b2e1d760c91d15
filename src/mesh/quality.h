/* The soundness and size of cells. */
#pragma once

#include "mesh/mesh.h"

/* A cell whose mapping's Jacobian is not positive everywhere in it, or NONE. */
int mesh_find_folded(const Mesh *mesh, const Vec2 *x);

double cell_area(const Mesh *mesh, const Vec2 *x, int cell); /* in the plane */
double cell_longest_edge(const Mesh *mesh, const Vec2 *x, int cell);
