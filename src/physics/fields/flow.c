/* The fields that every problem has. */
#include "physics/field.h"

/* Fluid at rest under a stress has velocities at the level of rounding, which must pass as 0. */
static const double rest_share = 1e-3;

static double velocity_scale(const Model *model, const Scales *scales) {
    (void)model;
    return scales->speed + rest_share * scales->drive;
}

static int velocity_unknowns(const Model *model, int function) {
    return function < model->mesh->node_count ? node_freedom(&model->dirichlet, function) : 2;
}

const Field velocity_field = {.name = "velocity",
                              .shape = {2, SPACE_VELOCITY, SUPPORT_FLUIDS},
                              .variables = (const char *const[]){"u", "v"},
                              .evolution = EVOLUTION_PROJECTED,
                              .transfer = TRANSFER_INTERPOLATED,
                              .scale = velocity_scale,
                              .unknown_count = velocity_unknowns};

static double position_scale(const Model *model, const Scales *scales) {
    (void)scales;
    return model->length;
}

/* A node of a surface has its displacement across that, and a junction has both components.
 * The mesh's motion places the rest. */
static int position_unknowns(const Model *model, int node) {
    const NodeRole role = model->surfaces.role[node];
    return role == NODE_JUNCTION ? 2 : role == NODE_MOVES;
}

static void initial_position(const Model *model, Vec2 at, double *values) {
    (void)model;
    values[0] = at.x;
    values[1] = at.y;
}

const Field position_field = {.name = "position",
                              .shape = {2, SPACE_QUADRATIC, SUPPORT_FLUIDS},
                              .variables = (const char *const[]){"x", "y"},
                              .evolution = EVOLUTION_DIFFERENTIAL,
                              .transfer = TRANSFER_WITH_MESH,
                              .scale = position_scale,
                              .unknown_count = position_unknowns,
                              .initial = initial_position};

static double pressure_scale(const Model *model, const Scales *scales) {
    (void)model;
    return scales->stress;
}

static int pressure_unknowns(const Model *model, int function) {
    for (int k = 0; k < model->pin_count; k++)
        if (pin_dof(model, &model->pins[k]) == space_dof(&model->space, FIELD_PRESSURE, function))
            return 0;
    return 1;
}

const Field pressure_field = {.name = "pressure",
                              .shape = {1, SPACE_PRESSURE, SUPPORT_FLUIDS},
                              .variables = (const char *const[]){"p"},
                              .evolution = EVOLUTION_ALGEBRAIC,
                              .transfer = TRANSFER_INTERPOLATED,
                              .scale = pressure_scale,
                              .unknown_count = pressure_unknowns};

/* Its unknowns are the model's `globals`. */
const Field bodies_field = {.name = "bodies",
                            .shape = {BODY_DOFS, SPACE_BODIES, SUPPORT_FLUIDS},
                            .evolution = EVOLUTION_ALGEBRAIC,
                            .transfer = TRANSFER_BY_BODY};
