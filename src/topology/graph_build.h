/* The graph of a system's newest state. */
#pragma once

#include "mesh/rules.h"
#include "solve/system.h"
#include "topology/graph.h"

/* `endless` is from walls_find_endless. The graph holds until the system is replaced. */
Status graph_build(Arena *arena, const System *system, const MeshRules *rules,
                   const Layout *drawing, const bool *endless, Graph *graph, Error *error);
