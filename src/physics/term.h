/* The terms of the equations. Each is a file of physics/terms and a row of its table.h. A term maps
 * the fields at a point to fluxes, and knows no element or solver. It is written once, in dual
 * numbers, which gives its derivatives. */
#pragma once

#include "physics/cell_batch.h"

/* Any member may be NULL. */
typedef struct {
    /* Whether an assembly has the term; if NULL, all do. */
    bool (*applies)(const Evaluation *evaluation);

    /* In the cells: a kernel made by CELL_KERNEL. */
    void (*cell)(CellBatch *cells, const CellPoint *point);
    bool reads_rate_gradients;
    bool (*is_thread_safe)(const Problem *problem); /* needed if it evaluates expressions */

    /* On the edges that `acts_on` picks, once for each mesh. `prepare` begins each assembly. */
    bool (*acts_on)(const Model *model, int edge);
    void (*prepare)(Evaluation *evaluation);
    void (*boundary)(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                     BoundaryFlux *flux);

    /* At each node of those edges: add to the residuals of the later fields, which are by offset.
     */
    void (*node)(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at, Dual *residual);

    /* Where a surface ends and slides on a wall. */
    void (*end)(Evaluation *evaluation, const End *end, const BoundaryPoint *at, EndFlux *flux);
} Term;

/* The rows, in the order in which they add. */
typedef struct {
    int count;
    const Term *const *row;
} TermTable;

enum { MAX_TERM_ROWS = 64 }; /* as a set of them is the bits of a word */

extern const TermTable term_table;

/* Define `kernel` from an IN_KERNEL function void term(CellBatch *, Pointwise). */
#define CELL_KERNEL(kernel, term)                                                                  \
    KERNEL void kernel(CellBatch *cells, const CellPoint *point) {                                 \
        POINTWISE_APPLY(term, cells, point);                                                       \
    }
