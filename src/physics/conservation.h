/* The conservation laws of the scalars: sums of the parts' totals that nothing can change.
 *
 * A case does not state them. An insoluble surfactant has one on each surface, a soluble one has
 * one with its solute, and a reaction has one for each element that it keeps. They are the null
 * space of what the sources, the fluxes and the flows supply, at points that are as good as random.
 */
#pragma once

#include "physics/model.h"

/* Law k is the sum over the parts p of weight[k][p] times their totals. It has the weight 1 on part
 * k, which no other law has a share of. */
typedef struct {
    int count; /* of the parts */
    bool *holds;
    double *weight;
} Laws;

typedef struct Conservation {
    Laws in_time;

    /* A steady state must also be told the totals whose supply does not depend on them, such as
     * that of heat between two given fluxes. It exists only if that supply balances. */
    Laws steady;

    bool is_known;
    unsigned version; /* of the parameters that they are known for */
} Conservation;

/* NULL if no part may be conserved. A lack of memory is reported through the arena. */
Conservation *conservation_make(Arena *arena, const Parts *parts);

/* The laws at the parameters' present values; the model's `conservation` must not be NULL. */
const Laws *conservation_laws(const Model *model, bool steady);

static inline double *law_weights(const Laws *laws, int law) {
    return laws->weight + (size_t)law * (size_t)laws->count;
}

/* Whether any law has a share of a part. */
bool laws_include(const Laws *laws, int part);
