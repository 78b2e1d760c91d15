/* Which physical curve gives each side of a cell its boundary. */
#pragma once

#include "mesh/domain.h"
#include "mesh/importing/gmsh_file.h"
#include "mesh/importing/import.h"

/* A line of the file, in the mesh. */
typedef struct {
    const GmshElement *element;
    int end[2], middle; /* nodes of the mesh; the middle is NONE if no cell has this side */
    bool needs_name;    /* it bounds the domain or parts two fluids */
} GmshLine;

typedef struct {
    const GmshFile *file;
    int count;
    const GmshLine *lines;
} GmshLines;

/* Fill the names of the mesh's boundaries, and the labels of its sides. */
Status gmsh_label_sides(Arena *scratch, const GmshLines *lines, const Domain *domain, Mesh *mesh,
                        MeshLabels *labels, Error *error);
