/* From the elements of a Gmsh file to labelled quadratic cells. */
#pragma once

#include "mesh/domain.h"
#include "mesh/importing/gmsh_file.h"
#include "mesh/importing/import.h"

/* Fill an empty mesh's shape, nodes, cells and names of boundaries. The file's cells are alike. */
Status gmsh_make_cells(Arena *scratch, const GmshFile *file, const Domain *domain, Mesh *mesh,
                       MeshLabels *labels, Error *error);
