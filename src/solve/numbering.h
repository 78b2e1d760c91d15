/* The unknowns of a model, node by node and with the scalars last, and the links to them. */
#pragma once

#include "motion/motion.h"

typedef enum { UNKNOWN_VELOCITY, UNKNOWN_PRESSURE, UNKNOWN_SURFACE, UNKNOWN_SCALAR } UnknownKind;

typedef struct {
    int count, first_scalar;
    int kind_count[UNKNOWN_SCALAR + 1];
    unsigned char *kind; /* an UnknownKind for each */
    int *surface;        /* for each node, its displacement, or NONE */
    Link *links;         /* for each slot */
} Numbering;

/* A lack of memory is reported through the arena. */
Numbering numbering_make(Arena *arena, const Model *model);

/* Point the links along the model's current directions, with the nodes at x. */
void numbering_link(Numbering *numbering, const Model *model, const Motion *motion, const Vec2 *x);
