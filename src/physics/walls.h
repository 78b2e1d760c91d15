/* Which walls go on beyond the ends of free surfaces. A case draws only what is wet. */
#pragma once

#include "mesh/extension.h"
#include "physics/gibbs.h"

/* For the start and the end of each drawn piece, whether its wall goes on beyond it. The model is
 * that of the first mesh. NULL without memory. */
const bool *walls_find_endless(Arena *arena, const Model *model, const Layout *drawing);

/* Fill in the places of the lines that are passing a corner in this state, and return their number.
 */
int walls_find_passing_lines(const Model *model, const Layout *drawing, const double *state,
                             Vec2 *lines);

/* A node at which a surface has gone into the wall beyond the corner ahead of its line, or NONE. It
 * looks only at a wall that is in no mesh, as the search for contacts sees all others. */
int walls_find_piercing(const Model *model, const End *end, const LineAtCorner *line,
                        const double *state);
