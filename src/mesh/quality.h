/* The soundness and size of cells. */
#pragma once

#include "mesh/mesh.h"

/* A cell whose mapping's Jacobian is not positive everywhere in it, or NONE. */
int mesh_find_folded(const Mesh *mesh, const Vec2 *x);
bool cell_is_folded(const Mesh *mesh, const Vec2 *x, int cell);

/* The least Jacobian at a triangle's corners over that of an equilateral one with the same mean
 * square edge: 1 at best, and 0 when it is about to fold. */
double triangle_quality(const Mesh *mesh, const Vec2 *x, int cell);

double cell_area(const Mesh *mesh, const Vec2 *x, int cell);         /* in the plane */
double cell_longest_edge(const Mesh *mesh, const Vec2 *x, int cell); /* from corner to corner */

/* For each cell as it was made, its area over that of a fair triangle as long as the thin cells
 * that it touches; 1 if it touches none. NULL without memory. */
double *mesh_slices(Arena *arena, const Mesh *mesh);
