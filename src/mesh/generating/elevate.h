/* From straight triangles to a mesh of six-node cells with curved edges. */
#pragma once

#include "mesh/generating/border.h"
#include "mesh/generating/fill.h"

/* `edges` is indexed, and its stretch k is the curved form of constraint k. */
Status triangles_elevate(const Triangles *triangles, const Border *edges,
                         const Constraint *constraints, const MeshRules *rules, Mesh **mesh,
                         Error *error);
