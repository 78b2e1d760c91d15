/* A sparse matrix that is a sum of small dense blocks, with the place of each entry found once. */
#pragma once

#include "fem/link.h"
#include "linalg/sparse.h"

enum { MAX_BLOCK_SLOTS = 40, MAX_BLOCK_ROWS = 26 };

/* Writes the slots that a block couples, and returns their number. */
typedef int (*BlockSlots)(const void *data, int block, int slots[MAX_BLOCK_SLOTS]);

typedef struct {
    Sparse matrix;
    const Link *links;
    struct PatternBlock *blocks;
    struct PatternSlot *slots;
    int *places;
} Pattern;

/* The links must outlive the pattern. */
Status pattern_make(Arena *arena, const Link *links, int unknown_count, int block_count,
                    BlockSlots list, const void *data, Pattern *pattern, Error *error);

void pattern_clear(Pattern *pattern);

/* Add the derivatives of a block's first `rows` slots' residuals by all its slots. That of slot i
 * by slot j is at local[(j MAX_BLOCK_ROWS + i) stride], and is not read if j has no unknown. */
void pattern_add(Pattern *pattern, int block, int rows, const double *local, int stride);

double *pattern_diagonal(Pattern *pattern, int unknown);
