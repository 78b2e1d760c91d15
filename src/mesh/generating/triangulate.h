/* The first mesh of a layout, of curved triangles. */
#pragma once

#include "mesh/mesh.h"
#include "mesh/rules.h"

/* Sizes follow the rules, the outlines' curvature and thin gaps. No cell is folded. */
Status mesh_triangulate(const Layout *layout, const MeshRules *rules, Mesh **mesh, Error *error);
