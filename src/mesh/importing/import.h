/* The layout of a mesh that came without one. */
#pragma once

#include "mesh/mesh.h"

/* What is known of a side, filed under its middle node. */
typedef struct {
    int boundary; /* or NONE */
    int start;    /* the node that it starts from, if it has a boundary */
} SideLabel;

typedef struct {
    int *cell_fluid;
    SideLabel *sides;  /* for each node */
    int spare;         /* a boundary for outer sides that have no label, or NONE */
    const bool *still; /* as in a Domain */
} MeshLabels;

/* Given cells with their neighbours and the names of boundaries, fill the rest of the layout, the
 * cells' regions, and the edges as mesh_connect needs them. A region is a body of one fluid that no
 * boundary parts. Between two fluids, the one with the higher number is on the left. */
Status mesh_trace_borders(Arena *scratch, Mesh *mesh, const MeshLabels *labels, Error *error);

/* Give a region to each hole of a connected mesh, and to each notch in a straight wall, which is
 * closed by a dry piece. Holes and drops take the names of their outlines. */
Status mesh_find_holes(Arena *scratch, Mesh *mesh, Error *error);
