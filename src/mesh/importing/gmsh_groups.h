/* The physical groups of a Gmsh file, and which of them each element is in. */
#pragma once

#include "mesh/importing/gmsh_file.h"

/* For qsort and bsearch, of anything that starts with a GmshGroup. */
int gmsh_compare_groups(const void *first, const void *second);

/* Format 2 repeats a cell for each of its groups. Keep the first copy, with all their tags. */
Status gmsh_merge_copies(Arena *arena, GmshFile *file, Error *error);

/* To the groups with names, add the others that have elements, and sort them all. */
Status gmsh_list_groups(Arena *arena, GmshFile *file, Error *error);

/* The group that one of an element's tags stands for. */
const GmshGroup *gmsh_group_of(const GmshFile *file, const GmshElement *element, int tag);
