/* Dividing the pieces of a layout into edges. A lack of memory is reported through the arena. */
#pragma once

#include "mesh/generating/sizing.h"

/* The edge between two parameters, with its middle node halfway along the curve. */
Stretch centred_edge(const Layout *layout, int piece, double from, double to);

/* Add at least `least` edges that follow the field and are no longer than `longest`. */
void divide_range(Border *edges, const SizeField *field, int piece, const double s[2], int least,
                  double longest);

/* Add the edges of a whole piece. */
void divide_piece(Border *edges, const SizeField *field, int piece);

/* Add the edges of two pieces that repeat each other, with matching nodes. */
void divide_pair(Border *edges, const SizeField *field, int piece, int image);

/* For each piece, the one that repeats it on the periodic partner of its boundary, or NONE. */
int *periodic_images(Arena *arena, const Layout *layout, const MeshRules *rules);
