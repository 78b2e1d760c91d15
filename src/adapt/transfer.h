/* Moving a solution and its history to a new mesh. */
#pragma once

#include "mesh/remeshing/remesh.h"
#include "solve/system.h"

/* How an edit that changes the topology hands on what belongs to whole bodies: their dofs, their
 * ids and what has been corrected. The surfaces are then offset to hold the volumes that it sets.
 */
typedef struct Bequest {
    Status (*hand_on)(const void *data, System *fresh, Error *error);
    const void *data;
    bool takes_contents; /* a body leaves the domain with its share of the scalars */
} Bequest;

/* Regenerate the mesh at the newest state, as mesh_regenerate does, and make a system on it with
 * the same history. Each body keeps its volume at each level. */
Status transfer_to_new_mesh(System *old, const MeshRules *rules, const double *wanted,
                            System **system, Error *error);

/* Likewise with an edit of the outline, unless that is NULL. Only the newest state outlasts one. */
Status transfer_to_edited_mesh(System *old, const MeshRules *rules, const double *wanted,
                               const OutlineEdit *edit, System **system, Error *error);
