/* Meshes that mix triangles and quadrilaterals. */
#pragma once

#include "mesh/importing/gmsh_file.h"

/* If the file has both, cut each quadrilateral into two triangles. */
Status gmsh_split_mixed(Arena *arena, GmshFile *file, Error *error);
