/* Meshes made by Gmsh. */
#pragma once

#include "mesh/domain.h"

/* Fill an empty mesh from the domain's file. Nothing in it is periodic yet. */
Status gmsh_read(const Domain *domain, Mesh *mesh, Error *error);

/* The same from the bytes of a file, which a 0 must follow. Messages do not name the file. */
Status gmsh_decode(const Domain *domain, const char *bytes, size_t size, Mesh *mesh, Error *error);
