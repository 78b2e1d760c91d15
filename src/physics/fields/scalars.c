/* The rows that each scalar of a case adds to the fields. */
#include "physics/scalars.h"
#include "physics/fields/table.h"
#include "physics/totals.h"

static double value_scale(const Field *self, const Model *model, const double *state,
                          const Scales *scales) {
    (void)scales;
    return scalar_scale(model, self->scalar, state);
}

static int value_unknowns(const Field *self, const Model *model, int node) {
    return node < model->mesh->node_count && scalar_part(model, self->scalar, node) != NONE;
}

/* A start projects it, as it may have no capacity in some fluid, or a value that others decide. */
Field scalar_field(Arena *arena, const Problem *problem, const Scalar *scalar, int media_count) {
    bool *fluids = scalar->on_surfaces ? NULL : NEW(arena, bool, problem->fluid_count);
    bool stores = false;
    for (int k = 0; k < media_count; k++) {
        stores |= scalar->media[k].diffusivity && medium_stores(&scalar->media[k]);
        if (fluids)
            fluids[k] = scalar->media[k].diffusivity != NULL;
    }
    return (Field){.name = arena_format(arena, "field.%s", scalar->name),
                   .shape = {1, SPACE_QUADRATIC,
                             scalar->on_surfaces ? SUPPORT_EDGES : SUPPORT_FLUIDS, fluids,
                             !scalar->on_surfaces && problem->stabilised},
                   .scalar = scalar,
                   .evolution = stores ? EVOLUTION_PROJECTED : EVOLUTION_ALGEBRAIC,
                   .transfer = TRANSFER_INTERPOLATED,
                   .scale = value_scale,
                   .unknown_count = value_unknowns};
}

static int flux_unknowns(const Field *self, const Model *model, int node) {
    return scalar_is_given(model, self->scalar, node);
}

Field scalar_flux_field(Arena *arena, const Scalar *scalar) {
    return (Field){.name = arena_format(arena, "flux.%s", scalar->name),
                   .shape = {1, SPACE_QUADRATIC, .support = SUPPORT_EDGES},
                   .scalar = scalar,
                   .evolution = EVOLUTION_ALGEBRAIC,
                   .transfer = TRANSFER_INTERPOLATED,
                   .unknown_count = flux_unknowns};
}

/* Its unknowns are numbered last: see part_has_unknowns. */
const Field totals_field = {.name = "totals",
                            .shape = {PART_DOFS, SPACE_PARTS, .support = SUPPORT_FLUIDS},
                            .evolution = EVOLUTION_ALGEBRAIC,
                            .transfer = TRANSFER_BY_PART};
