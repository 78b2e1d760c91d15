/* From a graph back to an outline that can be meshed. */
#pragma once

#include "mesh/remeshing/retrace.h"
#include "topology/graph.h"

typedef struct {
    Retraced outline;
    int (*faces)[2]; /* LEFT and RIGHT of each piece */
} GraphOutline;

/* Links that continue each other become one piece, and walls that only the outside borders are left
 * out. It gives the faces their regions. A lack of memory is reported through the graph's arena. */
GraphOutline graph_outline(Graph *graph);
