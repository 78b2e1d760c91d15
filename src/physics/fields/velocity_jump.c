/* The velocity on the right of an evaporating surface, less that on its left. It has the freedom
 * that the walls leave to the velocity. See physics/evaporation.h. */
#include "physics/fields/table.h"

static int jump_unknowns(const Field *self, const Model *model, int node) {
    (void)self;
    const int *split = model->space.split_of_node;
    return split && split[node] != NONE ? node_freedom(&model->dirichlet, node) : 0;
}

const Field velocity_jump_field = {.name = "velocity_jump",
                                   .shape = {2, SPACE_QUADRATIC, .support = SUPPORT_EDGES},
                                   .evolution = EVOLUTION_PROJECTED,
                                   .transfer = TRANSFER_INTERPOLATED,
                                   .unknown_count = jump_unknowns};
