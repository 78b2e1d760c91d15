/* Global unknowns: the gas pressures and Lagrange multipliers that belong to whole bodies, and
 * their equations. */
#pragma once

#include "physics/model.h"

/* Fills in the model's clusters, globals and piece_globals. */
Status globals_find(Arena *arena, Model *model, Error *error);

/* One that is not active is held at 0. */
bool global_is_active(const Model *model, const GlobalUnknown *global, const Instant *instant);

/* Complete the residuals of the global unknowns' dofs with the terms that are not on edges. */
void globals_add_residuals(const Model *model, const Instant *instant, const double *state,
                           double *residual);

/* The rate at which a bubble is to grow through its surfaces, times the Strouhal number. */
double body_growth(const Model *model, const Instant *instant, const double *state, int body);
