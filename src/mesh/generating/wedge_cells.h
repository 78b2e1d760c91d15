/* Cells in the sharp wedge between two curves. */
#pragma once

#include "mesh/mesh.h"

/* Bend the side that parts such a wedge, in a mesh of triangles that is being made. */
void mesh_bend_wedges(Mesh *mesh);
