/* The cells that walls are known to need, before any estimate: thin ones in boundary layers, and
 * small ones at contact lines and at corners that a wall with slip slides past. */
#pragma once

#include "simulation/adapting/adaptation.h"

/* The case's rules, with those if the mesh is menisk's to choose. Returns whether it added any. A
 * lack of memory is reported through the arena. */
bool wall_rules_add(Arena *arena, const Adaptation *self, MeshRules *rules);

/* Whether the mesh has a contact line or such a corner whose cells are clearly too large. */
Status wall_rules_are_unmet(const Adaptation *self, bool *unmet, Error *error);

/* Whether an end is a contact line that moves over a wall with a slip length, in this flow or mode.
 */
bool wall_rules_line_moves(const Adaptation *self, const End *end);
