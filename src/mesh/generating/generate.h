/* The steps that first meshes and regenerated ones share. */
#pragma once

#include "mesh/generating/sizing.h"

/* `precedent` is NULL for a first mesh. STATUS_RETRY means that no valid mesh was found. */
Status mesh_generate(const Layout *layout, const MeshRules *rules, const Precedent *precedent,
                     Mesh **mesh, Error *error);
