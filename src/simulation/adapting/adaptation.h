/* What sizes of cell the error estimate asks for, and when they are worth a new mesh. */
#pragma once

#include "simulation/adapting/accuracy.h"

/* Whether the case leaves it to menisk to choose the errors that its mesh aims at. */
static inline bool adaptation_is_automatic(const Simulation *self) {
    return self->spec->adapt.enabled && mesh_can_be_remade(self) &&
           !adapt_limits_errors(&self->spec->adapt);
}

/* The most cells that the estimate may ask for. */
double adaptation_budget(const Simulation *self);
bool adaptation_is_at_budget(const Simulation *self);

/* Whether these errors of the present mesh ask for another. The case must adapt. */
bool adaptation_is_needed(const Simulation *self, const Accuracy *accuracy);

/* The longest edge that they allow in each cell, or NULL without memory. */
double *adaptation_sizes(Arena *arena, const Simulation *self, const Accuracy *accuracy);
