/* The conservation laws as equations of a steady state, or of its modes.
 *
 * Each part that may be conserved has two unknowns: its total, and a uniform source. The source is
 * 0, unless the part has a law, which it is then the Lagrange multiplier of. In time, both are 0.
 */
#pragma once

#include "physics/assembly.h"

/* Whether a part has those unknowns. Only a case that seeks steady states pays for them. */
static inline bool part_has_unknowns(const Model *model, int part) {
    return model->problem->seeks_steady_states && part_may_be_conserved(&model->parts.part[part]);
}

/* List the model's `total_blocks`. A lack of memory is reported through the arena. */
void steady_totals_find(Arena *arena, Model *model);

/* The number of their blocks in the Jacobian, the most dofs that one has, and those of one. */
int steady_totals_block_count(const Model *model);
int steady_totals_most_dofs(const Model *model);
int steady_totals_dofs(const Model *model, int index, int *dofs);

void steady_totals_add(const Assembly *assembly, int first_block);
