/* A sparse matrix that is a sum of small dense blocks, with the place of each entry found once. */
#pragma once

#include "fem/affine_constraint.h"
#include "linalg/sparse.h"

enum { MAX_BLOCK_DOFS = 40, MAX_BLOCK_ROWS = 26 };

/* Writes the dofs that a block couples, and returns their number. */
typedef int (*BlockDofs)(const void *data, int block, int dofs[MAX_BLOCK_DOFS]);

typedef struct {
    Sparse matrix;
    const AffineConstraint *constraints;
    struct PatternBlock *blocks;
    struct PatternDof *dofs;
    int *places;
} Pattern;

/* The constraints must outlive the pattern. */
Status pattern_make(Arena *arena, const AffineConstraint *constraints, int unknown_count,
                    int block_count, BlockDofs list, const void *data, Pattern *pattern,
                    Error *error);

void pattern_clear(Pattern *pattern);

/* Add the derivatives of a block's first `rows` dofs' residuals by all its dofs. That of dof i
 * by dof j is at local[(j MAX_BLOCK_ROWS + i) stride], and is not read if j has no unknown. */
void pattern_add(Pattern *pattern, int block, int rows, const double *local, int stride);

double *pattern_diagonal(Pattern *pattern, int unknown);
