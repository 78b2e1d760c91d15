/* The places where a boundary condition makes a flow sharper than any mesh need follow. */
#pragma once

#include "physics/model.h"

/* For each cell, a weight that falls from 1 to 0 towards those places. NULL without memory. */
double *singularity_weights(Arena *arena, const Model *model);

/* Likewise for the scalars, towards the corners where their given values jump. */
double *scalar_singularity_weights(Arena *arena, const Model *model);
