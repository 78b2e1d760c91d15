/* A sparse matrix that is a sum of small dense blocks, with the place of each entry found once. */
#pragma once

#include "fem/affine_constraint.h"
#include "linalg/sparse.h"

/* The blocks of a matrix. `list` writes the dofs that one couples, and returns their number. */
typedef struct {
    int count, most_dofs;
    int (*list)(const void *data, int block, int *dofs);
    const void *data;
} Blocks;

typedef struct {
    Sparse matrix;
    const AffineConstraint *constraints;
    struct PatternBlock *blocks;
    struct PatternDof *dofs;
    int *places;
} Pattern;

/* The constraints must outlive the pattern. */
Status pattern_make(Arena *arena, const AffineConstraint *constraints, int unknown_count,
                    const Blocks *blocks, Pattern *pattern, Error *error);

void pattern_clear(Pattern *pattern);

/* The derivatives of the residuals of a block's first `rows` dofs by a run of its dofs. That of dof
 * i by dof first + j is at entry[(j rows + i) stride], and is read only if that dof varies. */
typedef struct {
    int rows, first, count;
    const double *entry;
    int stride;
} LocalMatrix;

void pattern_add(Pattern *pattern, int block, const LocalMatrix *local);

double *pattern_diagonal(Pattern *pattern, int unknown);
