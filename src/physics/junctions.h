/* The bodies round the points where three surfaces meet. */
#pragma once

#include "physics/model.h"

/* Closed bodies that junctions join, as in a compound drop, move as one: a raft. Gives each body
 * the lowest of its raft. One that hangs on a surface between two others, as a lens does, is in
 * none but its own. NULL without memory. */
int *junctions_find_rafts(Arena *arena, const Model *model);

bool junctions_touch_body(const Model *model, int body);

/* The body between the two surfaces other than k, or NONE for the outside. */
int junction_body_opposite(const Model *model, const TripleJunction *junction, int k);
