/* Thin cells along straight walls, for boundary layers. */
#pragma once

#include "mesh/generating/fill.h"

/* Slice the faces at each vertex of the outlines whose `thickness` is not 0, until those that touch
 * it are that thin. No constraint is split, and no face changes its region. False without memory.
 */
bool triangles_add_layers(Arena *arena, Triangles *triangles, const double *thickness);
