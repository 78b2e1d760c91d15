/* The assembly tree of a multifrontal factorisation, found from the pattern alone.
 *
 * A front is a dense matrix that gathers the rows and columns of a few unknowns, its pivots.
 * Eliminating them leaves a Schur complement on the border, which is added to the parent front. */
#pragma once

#include "base/arena.h"
#include "linalg/sparse.h"

/* Where a(i, j) and a(j, i) are in the matrix, for a pivot i and a j that is not in an earlier
 * node. */
typedef struct {
    int in_row, in_column;
} EntryPair;

/* The unknowns of a node share the pairs of the first. The one that is `offset` after it has its
 * entries that many rows down, and that many columns to the right. */
typedef struct {
    int begin, end, offset;
} PairRange;

typedef struct {
    int parent, child, sibling; /* -1 if there is none */
    int first;                  /* the subtree is the fronts from `first` to this one */
    double operations;          /* in the subtree, roughly */
    int pivots, size;
    int *unknown; /* size: the pivots and then the border, in the order of elimination */
} Front;

typedef struct {
    int count;
    Front *fronts; /* in postorder */
    EntryPair *pairs;
    PairRange *pairs_of; /* each unknown */
} Tree;

/* The pattern must be symmetric. False without memory. */
bool tree_build(const Sparse *matrix, Arena *arena, Tree *tree);
