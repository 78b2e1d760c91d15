/* The next mesh of triangles after one has moved, and when that is due. */
#pragma once

#include "mesh/remeshing/retrace.h"

/* Where a node of a new mesh lies on the old one's boundary: a fraction z along an edge. */
typedef struct {
    int edge;
    double z;
} EdgePoint;

typedef struct {
    Mesh *mesh;
    EdgePoint *origin; /* in the mesh's arena, for each node; edge is NONE off free surfaces */
} Remeshed;

/* Mesh anew what `old` covers with its nodes at x. Free surfaces keep their vertices but for the
 * outline rules, and new nodes on them lie on the old curved edges. Other boundaries return to
 * their exact curves, up to wherever their ends have slid. `wanted` is NULL, or for each old cell
 * the longest edge that the error estimate allows there; curvature and gaps still apply.
 * STATUS_RETRY means that no valid mesh was found. */
Status mesh_regenerate(const Mesh *old, const Vec2 *x, const MeshRules *rules, const double *wanted,
                       Remeshed *result, Error *error);

/* A change to an outline, between tracing it and meshing it. Its memory comes from the arena. */
typedef struct {
    Status (*apply)(const void *data, Arena *arena, const Mesh *old, Retraced *outline,
                    Error *error);
    const void *data;
    const struct Bequest *bequest; /* NULL unless it changes the bodies: see adapt/transfer.h */
    bool keeps_past; /* earlier states fit the new outline too, but for whole periods */
} OutlineEdit;

/* As mesh_regenerate, with an edit unless that is NULL. */
Status mesh_regenerate_edited(const Mesh *old, const Vec2 *x, const MeshRules *rules,
                              const double *wanted, const OutlineEdit *edit, Remeshed *result,
                              Error *error);

/* Whether the mesh at x has drifted far enough from the rules, or from the shape it was made
 * with, to be worth regenerating. False for a new mesh. Cheap enough for every time step. A lack of
 * memory is reported through the arena. */
bool mesh_is_distorted(Arena *scratch, const Mesh *mesh, const Vec2 *x, const MeshRules *rules);
