/* Faces that merge, split or are given away, with their volumes and their gases. */
#pragma once

#include "topology/graph.h"

/* Call before a face's outline is changed. Any borders within it go. */
void face_prepare(Graph *graph, int face);

/* After links have changed sides near a place: remove the surfaces that now lie within one fluid or
 * gas, and merge the faces beside them. Their surfaces toward the face `film` take one name. Fails
 * if two fluids have met that the case gives no surface. */
Status faces_heal(Graph *graph, int film, Vec2 at, Error *error);

/* Merge two gases that no surface parts, and that lie in the face `around`. */
void faces_join(Graph *graph, const int faces[2], int around, Vec2 at);

/* The face that another has merged into, or itself. */
int face_heir(const Graph *graph, int face);

/* If the two links of a face are no longer connected through it, make a new face of the part that
 * is enclosed, or of the smaller. Returns that face, or NONE. */
int face_split(Graph *graph, int face, const int links[2]);

/* Fill a face with what lies in another, and heal. */
Status face_flood(Graph *graph, int face, int with, Vec2 at, Error *error);
