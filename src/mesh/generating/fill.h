/* Filling outlines with straight triangles of given sizes. */
#pragma once

#include "mesh/generating/delaunay.h"
#include "mesh/generating/size_field.h"

/* The vertices of the outlines come first, and never move. */
typedef struct {
    int outline_count, vertex_count, face_count;
    Vec2 *x;
    Face *faces;
} Triangles;

/* Start with the outlines' vertices. No side but a constraint is longer than `longest`, and every
 * face has a vertex off the outlines. STATUS_RETRY means that the constraints cross or leave a
 * region open, and STATUS_BAD_INPUT that there would be more than `most_faces`. */
Status triangles_fill(Arena *arena, Triangles *triangles, const Constraint *constraints,
                      int constraint_count, const SizeField *field, double longest, int most_faces);

/* Improve the inner vertices, lengthening no side past `longest`. False without memory. */
bool triangles_smooth(Arena *arena, Triangles *triangles, double longest);
