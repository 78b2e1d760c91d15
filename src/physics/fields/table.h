/* The rows of the table of fields. fields_declare puts them in their order in a state: the four of
 * the flow, which fem/space.h numbers, then those that the case asks for. */
#pragma once

#include "physics/field.h"

extern const Field velocity_field, position_field, pressure_field, bodies_field;
extern const Field velocity_jump_field, totals_field;

/* A scalar, which has media for so many fluids or boundaries, and the flux that keeps its given
 * values. A lack of memory is reported through the arena. */
Field scalar_field(Arena *arena, const Problem *problem, const Scalar *scalar, int media_count);
Field scalar_flux_field(Arena *arena, const Scalar *scalar);
