/* The corners at which a flow's dissipation has no bound. */
#pragma once

#include "physics/model.h"

/* For each cell, a weight that falls from 1 to 0 towards those corners. NULL without memory. */
double *singularity_weights(Arena *arena, const Model *model);
