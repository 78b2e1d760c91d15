/* Refining and coarsening a free surface, with as little change to its edges as the rules allow. */
#pragma once

#include "mesh/generating/sizing.h"

/* Add the edges of a piece whose curve is a chain of old edges, one for each unit of s. A lack of
 * memory is reported through the arena. */
void outline_divide(Border *edges, const SizeField *field, const MeshRules *rules, int piece);

/* Height over chord, which the tolerances of outlines bound. */
double outline_bend(const Parabola *arc);
