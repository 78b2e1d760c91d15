/* A mesh as a checkpoint holds it. */
#pragma once

#include "mesh/mesh.h"
#include "output/tape.h"

/* Write the mesh, or read into a zeroed one. What is read has arrays as long as its counts say,
 * unless the tape is broken, but is not checked otherwise. */
void tape_mesh(Tape *tape, Mesh *mesh);
