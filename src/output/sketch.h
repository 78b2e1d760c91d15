/* The part of a mesh that the report draws: all of it, or for a large mesh a coarser one of
 * straight triangles. Either way its values are a selection of the frame's. */
#pragma once

#include "output/outline.h"

enum { SKETCH_MAX_CELLS = 20000 };

typedef struct {
    int cell_size; /* the mesh's shape, or 3 */
    int node_count, cell_count;
    int *node;           /* for each node, the mesh's node */
    int *cell_nodes;     /* for each node of each cell */
    int *place;          /* likewise, where in the mesh's cell_nodes it takes its values from */
    MeshOutline outline; /* of the sketch's nodes */
} Sketch;

/* A lack of memory is reported through the arena. */
Sketch sketch_of(Arena *arena, const Frame *frame);
