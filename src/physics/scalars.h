/* Which unknowns of whole bodies a model needs, and their equations. */
#pragma once

#include "physics/model.h"

/* Fills in the model's clusters, scalars and piece_scalars. */
Status scalars_find(Arena *arena, Model *model, Error *error);

/* One that is not active is held at 0. */
bool scalar_is_active(const Model *model, const Scalar *scalar, const Instant *instant);

/* Complete the residuals of the scalars' slots with the terms that are not on edges. */
void scalars_add_residuals(const Model *model, const Instant *instant, const double *state,
                           double *residual);

/* The rate at which a body is to grow, times the Strouhal number. */
double body_growth(const Model *model, const Instant *instant, const double *state, int body);
