/* What the bodies of a new mesh inherit from the faces of the graph that it was made from. */
#pragma once

#include "solve/system.h"
#include "topology/graph_outline.h"

/* Set their ids, volumes and gases in the newest state. STATUS_RETRY if the bodies are not the
 * faces. */
Status bequeath(const Graph *graph, const GraphOutline *outline, const System *old, System *fresh,
                Error *error);
