#include "solve/numbering.h"

static int add_unknown(Numbering *numbering, UnknownKind kind) {
    numbering->kind[numbering->count] = (unsigned char)kind;
    numbering->kind_count[kind]++;
    return numbering->count++;
}

static void number_node(Numbering *numbering, const Model *model, int node) {
    const Mesh *mesh = model->mesh;
    const bool on_mesh = node < mesh->node_count;
    AffineConstraint *constraint = &numbering->constraints[(size_t)2 * node];
    if (on_mesh && mesh->twin[node] != node) {
        for (int c = 0; c < 2; c++)
            constraint[c] = numbering->constraints[2 * mesh->twin[node] + c];
        numbering->surface[node] = numbering->surface[mesh->twin[node]];
        return;
    }
    const int freedom = on_mesh ? node_freedom(&model->dirichlet, node) : 2;
    if (freedom > 0)
        constraint[0] = constraint[1] =
            affine_constraint(add_unknown(numbering, UNKNOWN_VELOCITY), 1);
    if (freedom > 1)
        constraint[1] = affine_constraint(add_unknown(numbering, UNKNOWN_VELOCITY), 1);
    if (on_mesh)
        numbering->surface[node] = model->surfaces.role[node] == NODE_MOVES
                                       ? add_unknown(numbering, UNKNOWN_SURFACE)
                                       : NONE;
}

/* List the unknown pressures of each node, as linked lists of their numbers plus 1. */
static void list_pressures(const Model *model, int *head, int *next) {
    const Space *space = &model->space;
    for (int i = space->pressure_count - 1; i >= 0; i--) {
        bool pinned = false;
        for (int k = 0; k < model->pin_count; k++)
            pinned |= pin_dof(model, &model->pins[k]) == space->first_pressure + i;
        if (pinned)
            continue;
        next[i] = head[space->pressure_home[i]];
        head[space->pressure_home[i]] = i + 1;
    }
}

/* An end with no kinematic equation of its own adds its test function to its neighbour's, so that
 * the functions still sum to 1 and no mass is lost. */
static void assign_kinematic_equations(Numbering *numbering, const Model *model) {
    AffineConstraint *positions = numbering->constraints + model->space.first_position;
    for (int node = 0; node < model->mesh->node_count; node++) {
        positions[(size_t)2 * node].equation = numbering->surface[node];
        positions[(size_t)2 * node].test_weight = 1;
    }
    for (int i = 0; i < model->surfaces.end_count; i++) {
        const End *end = &model->surfaces.ends[i];
        if (end->kind == END_PINNED)
            positions[(size_t)2 * end->node].equation =
                numbering->surface[model->mesh->edges[end->edge].node[1]];
    }
}

Numbering numbering_make(Arena *arena, const Model *model) {
    const Space *space = &model->space;
    Numbering numbering = {.kind = NEW(arena, unsigned char, model->dof_count),
                           .surface = NEW(arena, int, model->mesh->node_count),
                           .constraints = NEW(arena, AffineConstraint, model->dof_count)};
    int *head = NEW(arena, int, space->velocity_count);
    int *next = NEW(arena, int, space->pressure_count);
    if (arena->failed)
        return numbering;
    for (int dof = 0; dof < model->dof_count; dof++)
        numbering.constraints[dof] = affine_constraint(NONE, 0);
    list_pressures(model, head, next);
    for (int node = 0; node < space->velocity_count; node++) {
        number_node(&numbering, model, node);
        for (int entry = head[node]; entry; entry = next[entry - 1])
            numbering.constraints[space->first_pressure + entry - 1] =
                affine_constraint(add_unknown(&numbering, UNKNOWN_PRESSURE), 1);
    }
    numbering.first_global = numbering.count;
    for (int i = 0; i < model->global_count; i++)
        numbering.constraints[model->globals[i].dof] =
            affine_constraint(add_unknown(&numbering, UNKNOWN_GLOBAL), 1);
    assign_kinematic_equations(&numbering, model);
    return numbering;
}

void numbering_constrain(Numbering *numbering, const Model *model, const Motion *motion,
                         const Vec2 *x) {
    const Dirichlet *dirichlet = &model->dirichlet;
    for (int node = 0; node < model->mesh->node_count; node++) {
        if (node_freedom(dirichlet, node) != 1)
            continue;
        const Vec2 direction = dirichlet->list[dirichlet->of_node[node]].direction;
        AffineConstraint *constraint = &numbering->constraints[(size_t)2 * node];
        constraint[0] = affine_constraint(constraint[0].equation, direction.x);
        constraint[1] = affine_constraint(constraint[1].equation, direction.y);
    }
    motion->constrain(motion, x, numbering->surface,
                      numbering->constraints + model->space.first_position);
}
