/* The fields that every problem has. */
#include "physics/fields/table.h"
#include "physics/still.h"

/* Fluid at rest under a stress has velocities at the level of rounding, which must pass as 0. */
static const double rest_share = 1e-3;

static double velocity_scale(const Field *self, const Model *model, const double *state,
                             const Scales *scales) {
    (void)self, (void)state, (void)model;
    return scales->speed + rest_share * scales->drive;
}

static int velocity_unknowns(const Field *self, const Model *model, int function) {
    (void)self;
    if (still_holds_velocity(model, function) || function >= model->space.first_split)
        return 0;
    return function < model->mesh->node_count ? node_freedom(&model->dirichlet, function) : 2;
}

const Field velocity_field = {.name = "velocity",
                              .shape = {2, SPACE_VELOCITY, .support = SUPPORT_FLUIDS},
                              .evolution = EVOLUTION_PROJECTED,
                              .transfer = TRANSFER_INTERPOLATED,
                              .scale = velocity_scale,
                              .unknown_count = velocity_unknowns};

static double position_scale(const Field *self, const Model *model, const double *state,
                             const Scales *scales) {
    (void)self, (void)state, (void)scales;
    return model->length;
}

/* A node of a surface has its displacement across that, and a junction has both components.
 * The mesh's motion places the rest. */
static int position_unknowns(const Field *self, const Model *model, int node) {
    (void)self;
    const NodeRole role = model->surfaces.role[node];
    return role == NODE_JUNCTION ? 2 : role == NODE_MOVES;
}

const Field position_field = {.name = "position",
                              .shape = {2, SPACE_QUADRATIC, .support = SUPPORT_FLUIDS},
                              .evolution = EVOLUTION_DIFFERENTIAL,
                              .transfer = TRANSFER_WITH_MESH,
                              .scale = position_scale,
                              .unknown_count = position_unknowns};

static double pressure_scale(const Field *self, const Model *model, const double *state,
                             const Scales *scales) {
    (void)self, (void)state, (void)model;
    return scales->stress;
}

static int pressure_unknowns(const Field *self, const Model *model, int function) {
    (void)self;
    for (int k = 0; k < model->pin_count; k++)
        if (pin_dof(model, &model->pins[k]) == space_dof(&model->space, FIELD_PRESSURE, function))
            return 0;
    return !still_holds_pressure(model, function);
}

const Field pressure_field = {.name = "pressure",
                              .shape = {1, SPACE_PRESSURE, .support = SUPPORT_FLUIDS},
                              .evolution = EVOLUTION_ALGEBRAIC,
                              .transfer = TRANSFER_INTERPOLATED,
                              .scale = pressure_scale,
                              .unknown_count = pressure_unknowns};

/* Its unknowns are the model's `globals`. */
const Field bodies_field = {.name = "bodies",
                            .shape = {BODY_DOFS, SPACE_BODIES, .support = SUPPORT_FLUIDS},
                            .evolution = EVOLUTION_ALGEBRAIC,
                            .transfer = TRANSFER_BY_BODY};
