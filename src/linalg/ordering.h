/* The order of elimination: approximate minimum degree on the graph of nodes. A node is a run of
 * neighbouring unknowns with one pattern, such as u, v and p at a point of the mesh. */
#pragma once

#include "base/arena.h"
#include "linalg/sparse.h"

typedef struct {
    int nodes;
    int *first;           /* nodes + 1: node i holds the unknowns from first[i] to first[i + 1] */
    int *node_of;         /* each unknown */
    int *neighbour_start; /* nodes + 1 */
    int *neighbour;       /* a node is not its own neighbour */
    int *order;           /* the nodes in the order of elimination */
} Ordering;

/* The pattern must be symmetric. False without memory. */
bool ordering_find(const Sparse *matrix, Arena *arena, Ordering *ordering);
