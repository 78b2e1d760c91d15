/* Which walls go on beyond the ends of free surfaces. A case draws only what is wet. */
#pragma once

#include "mesh/extension.h"
#include "physics/gibbs.h"

/* Fill in at most one extension for each end of a surface, and return their number. They follow
 * from the case's `drawing` and conditions alone, and so are the same on every mesh. */
int walls_find_extensions(const Model *model, const Layout *drawing, Extension *extensions);

/* Likewise an entry for each line that is passing a corner in this state. */
int walls_find_passing_lines(const Model *model, const Layout *drawing, const double *state,
                             Extension *extensions);

/* A node at which a surface has gone into the wall beyond the corner ahead of its line, or NONE. It
 * looks only at a wall that is in no mesh, as the search for contacts sees all others. */
int walls_find_piercing(const Model *model, const End *end, const LineAtCorner *line,
                        const double *state);
