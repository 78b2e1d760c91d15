/* The cells that walls are known to need, before any estimate: thin ones in boundary layers, and
 * small ones at contact lines and at corners that a wall with slip slides past. */
#pragma once

#include "simulation/simulation.h"

/* The case's rules, with those if the mesh is menisk's to choose. Returns whether it added any. A
 * lack of memory is reported through the arena. */
bool wall_rules_add(Arena *arena, const Simulation *self, MeshRules *rules);

/* Whether the mesh has a contact line or such a corner whose cells are clearly too large. */
bool wall_rules_are_unmet(Simulation *self);

/* Whether an end is a contact line that moves over a wall with a slip length, in this stage. */
bool wall_rules_line_moves(const Simulation *self, const End *end);
