/* Adding up the table of terms over the cells and the boundaries of a model. */
#pragma once

#include "physics/evaluation.h"

/* The terms that act on an edge, as a bit for each. */
uint64_t terms_on_edge(const Model *model, int edge);

bool terms_act_on_nodes(uint64_t terms);

/* Begin an assembly with the terms that apply to it. */
Evaluation assembly_begin(const Model *model, const Instant *instant, const double *state,
                          double pace, Error *error);

/* The blocks of the Jacobian: the cells, the boundary elements, the joints, and the totals. */
typedef struct {
    const Model *model;
    const AffineConstraint *constraints;
} Coupling;
Blocks assembly_blocks(const Coupling *coupling);

/* Where an assembly adds. The Jacobian may be NULL. */
typedef struct {
    Evaluation *evaluation;
    const AffineConstraint *constraints;
    double *residual; /* for each dof */
    Pattern *jacobian;
} Assembly;

/* Add the cells from `first` up to `end`. `data` is an Assembly. */
void assembly_add_cells(void *data, int first, int end);
bool assembly_is_thread_safe(const Evaluation *evaluation);

/* Add the boundary elements, the joints, and the equations of the global unknowns. */
void assembly_add_boundaries(const Assembly *assembly);

/* What the boundary elements integrate. */
BoundaryTerms assembly_boundary_terms(Evaluation *evaluation);
