/* The layout of a mesh that has moved. */
#pragma once

#include "mesh/mesh.h"
#include "mesh/rules.h"

#define KINK 0.1 /* radians; a corner of a surface that turns by less has become smooth */

typedef struct {
    Layout layout; /* shares its regions, names and exact curves with the old mesh */
    Vec2 *x;       /* the old nodes, with the ends of free surfaces put back on their walls */
    bool *traced;  /* for each piece, whether its curve is a chain of old edges */
    /* For each traced piece, the old edge that each unit of s follows; NULL if an edit has drawn
     * it. */
    int **sources;
    const int *former; /* for each piece as it was traced, one of the old mesh that it continues */
} Retraced;

/* STATUS_RETRY if the end of a surface has slid past the end of its wall. */
Status mesh_retrace(Arena *arena, const Mesh *mesh, const Vec2 *x, const MeshRules *rules,
                    Retraced *result, Error *error);

/* The parameter on a piece's curve to which its start (0) or end (1) has slid. */
double piece_slid_end(const Mesh *mesh, const Vec2 *x, const Piece *piece, int end);

/* The length between two parameters, negative if they have passed each other. */
double piece_length_between(const Piece *piece, const double s[2]);
