/* A mesh as a checkpoint holds it. */
#pragma once

#include "mesh/mesh.h"
#include "output/serialiser.h"

/* Write the mesh, or read into a zeroed one. What is read has arrays as long as its counts say,
 * unless the serialiser is broken, but is not checked otherwise. */
void serialise_mesh(Serialiser *serialiser, Mesh *mesh);
