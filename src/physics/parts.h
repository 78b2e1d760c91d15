/* The parts of the scalars: each connected set of cells, or of surfaces, that one lies in. */
#pragma once

#include "physics/problem.h"
#include "physics/surface.h"

typedef struct {
    const Scalar *scalar;
    int node;         /* the lowest */
    bool stores;      /* it has a capacity */
    bool has_value;   /* some boundary gives one */
    bool is_open;     /* a flow may carry it out */
    bool is_anchored; /* by a value, or by a source or a flux that depends on the fields */
} Part;

typedef struct {
    int count, capacity;
    Part *part;
    int *of_node;   /* for each scalar and node; NONE where it is not */
    bool *is_given; /* likewise: whether a boundary gives the value */
} Parts;

/* A lack of memory is reported through the arena. */
Parts parts_find(Arena *arena, const Problem *problem, const Mesh *mesh, const Surfaces *surfaces);

/* Bad input if nothing sets the level of a part, in time or in a steady state. */
Status parts_check(const Parts *parts, const Mesh *mesh, bool steady, Error *error);

/* What a given value takes or gives can be made up for only by an equation that reads that flux. */
static inline bool part_may_be_conserved(const Part *part) {
    return !part->has_value || part->scalar->flux_is_read;
}
