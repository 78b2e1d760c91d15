/* The cells that walls are known to need, before any estimate: thin ones in boundary layers, and
 * small ones at contact lines. */
#pragma once

#include "simulation/simulation.h"

/* The case's rules, with those if the mesh is menisk's to choose. Returns whether it added any. A
 * lack of memory is reported through the arena. */
bool wall_rules_add(Arena *arena, const Simulation *self, MeshRules *rules);
