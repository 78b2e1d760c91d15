/* The small cells round a contact line or a junction go with it. */
#pragma once

#include "physics/model.h"

/* The nodes that follow the sliding of one end, each by a share of it. */
typedef struct {
    int count;
    int *node;
    double *share;
} Escort;

/* Empty unless the end has small cells and slides on straight walls. `slides` tells the pieces
 * along which nodes may move. No node is in the escorts of two ends. A lack of memory is reported
 * through the arena. */
Escort escort_make(Arena *arena, const Model *model, const End *end, const bool *slides);

/* Likewise empty unless the junction has small cells. */
Escort escort_of_junction(Arena *arena, const Model *model, const TripleJunction *junction);
