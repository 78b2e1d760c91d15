#include "solve/numbering.h"

#include "physics/field.h"
#include "physics/scalars.h"
#include "physics/steady_totals.h"
#include "physics/totals.h"

static AffineConstraint add_unknown(Numbering *numbering, int field) {
    numbering->field[numbering->count] = (unsigned char)field;
    numbering->count_of_field[field]++;
    return affine_constraint(numbering->count++, 1);
}

static int unknown_count(const Model *model, int f, int function) {
    const Field *field = model->problem->fields[f];
    return field->unknown_count ? field->unknown_count(field, model, function)
                                : field->shape.components;
}

static void number_function(Numbering *numbering, const Model *model, int f, int function) {
    AffineConstraint *own = &numbering->constraints[space_dof(&model->space, f, function)];
    const int count = unknown_count(model, f, function);
    for (int c = 0; c < model->space.field[f].shape.components && count > 0; c++)
        own[c] = c < count ? add_unknown(numbering, f) : own[0];
}

/* A periodic image shares the unknowns of its twin, which comes first. */
static void number_node(Numbering *numbering, const Model *model, int f, int node) {
    const Space *space = &model->space;
    const int twin = node < model->mesh->node_count ? model->mesh->twin[node] : node;
    if (twin == node)
        number_function(numbering, model, f, node);
    for (int c = 0; c < space->field[f].shape.components && twin != node; c++)
        numbering->constraints[space_dof(space, f, node) + c] =
            numbering->constraints[space_dof(space, f, twin) + c];
}

/* `head` and `next` get the pressure functions of each node, as lists of their numbers plus 1. */
static void number_nodes(Numbering *numbering, const Model *model, int *head, int *next) {
    const Space *space = &model->space;
    for (int i = space->pressure_count - 1; i >= 0; i--) {
        next[i] = head[space->pressure_home[i]];
        head[space->pressure_home[i]] = i + 1;
    }
    for (int node = 0; node < space->velocity_count; node++)
        for (int f = 0; f < space->field_count; f++) {
            const FieldDofs *field = &space->field[f];
            if (shape_is_nodal(&field->shape) && node < field->function_count)
                number_node(numbering, model, f, node);
            for (int entry = head[node]; entry && field->shape.space == SPACE_PRESSURE;
                 entry = next[entry - 1])
                number_function(numbering, model, f, entry - 1);
        }
}

/* The motion ties positions to the displacements, and the dof of x takes the kinematic equation. An
 * end with no equation of its own adds its test function to its neighbour's, so that the functions
 * still sum to 1 and no mass is lost. A junction has an equation in each dof. */
static void assign_kinematic_equations(Numbering *numbering, const Model *model) {
    const Space *space = &model->space;
    for (int node = 0; node < model->mesh->node_count; node++) {
        AffineConstraint *position =
            &numbering->constraints[space_dof(space, FIELD_POSITION, node)];
        numbering->surface[node] = position[0].equation;
        position[0] = position[1] = affine_constraint(NONE, 0);
        position[0].equation = numbering->surface[node];
        position[0].test_weight = 1;
        if (model->surfaces.role[node] == NODE_JUNCTION) {
            position[1].equation = numbering->surface[node] + 1;
            position[1].test_weight = 1;
        }
    }
    for (int i = 0; i < model->surfaces.end_count; i++) {
        const End *end = &model->surfaces.ends[i];
        if (end->kind == END_PINNED)
            numbering->constraints[space_dof(space, FIELD_POSITION, end->node)].equation =
                numbering->surface[model->mesh->edges[end->edge].node[1]];
        if (end_has_hysteresis(end))
            numbering->constraints[space_dof(space, FIELD_POSITION, end->node) + 1].equation =
                numbering->constraints[space_dof(space, FIELD_VELOCITY, end->node)].equation;
    }
}

/* While a line holds, the condition that it stays, in the dof of its y, takes the place of the
 * balance of forces along the wall. */
static void choose_line_equations(Numbering *numbering, const Model *model) {
    for (int i = 0; i < model->surfaces.end_count; i++) {
        const End *end = &model->surfaces.ends[i];
        AffineConstraint *velocity =
            &numbering->constraints[space_dof(&model->space, FIELD_VELOCITY, end->node)];
        if (end_has_hysteresis(end))
            numbering->constraints[space_dof(&model->space, FIELD_POSITION, end->node) + 1]
                .test_weight = end_holds(end);
        if (end_holds(end))
            velocity[0].test_weight = velocity[1].test_weight = 0;
    }
}

/* Where a value is given, that takes the place of the scalar's equation, which then gives the flux.
 * So neither has a 0 on the diagonal. */
static void assign_given_values(Numbering *numbering, const Model *model) {
    for (const Scalar *scalar = model->problem->scalars; scalar < scalars_end(model->problem);
         scalar++)
        for (int node = 0; node < model->mesh->node_count; node++) {
            if (!scalar_is_given(model, scalar, node))
                continue;
            AffineConstraint *value =
                &numbering->constraints[space_dof(&model->space, scalar->field, node)];
            AffineConstraint *flux =
                &numbering->constraints[space_dof(&model->space, scalar->flux_field, node)];
            value->equation = flux->unknown[0];
            flux->equation = value->unknown[0];
        }
}

static void number_totals(Numbering *numbering, const Model *model) {
    const int field = model->problem->totals_field;
    for (int p = 0; p < model->parts.count; p++)
        for (int c = PART_TOTAL; c <= PART_SOURCE && part_has_unknowns(model, p); c++)
            numbering->constraints[space_dof(&model->space, field, p) + c] =
                add_unknown(numbering, field);
}

/* Beyond an evaporating surface the velocity is the node's plus the jump, with the node's equation.
 */
static void constrain_jumps(Numbering *numbering, const Model *model) {
    const Space *space = &model->space;
    for (int node = 0; node < model->mesh->node_count && space->split_of_node; node++)
        for (int c = 0; c < 2 && space->split_of_node[node] != NONE; c++) {
            const AffineConstraint *own =
                &numbering->constraints[space_dof(space, FIELD_VELOCITY, node) + c];
            AffineConstraint *jump =
                &numbering->constraints[space_dof(space, model->problem->jump_field, node) + c];
            *jump = affine_constraint(jump->equation, own->weight[0]);
            numbering
                ->constraints[space_dof(space, FIELD_VELOCITY, space->split_of_node[node]) + c] =
                (AffineConstraint){{own->unknown[0], jump->unknown[0]},
                                   own->equation,
                                   {own->weight[0], own->weight[0]},
                                   own->test_weight};
        }
}

Numbering numbering_make(Arena *arena, const Model *model) {
    const Space *space = &model->space;
    Numbering numbering = {.field = NEW(arena, unsigned char, model->dof_count),
                           .count_of_field = NEW(arena, int, space->field_count),
                           .surface = NEW(arena, int, model->mesh->node_count),
                           .constraints = NEW(arena, AffineConstraint, model->dof_count)};
    int *head = NEW(arena, int, space->velocity_count);
    int *next = NEW(arena, int, space->pressure_count);
    if (arena->failed)
        return numbering;
    for (int dof = 0; dof < model->dof_count; dof++)
        numbering.constraints[dof] = affine_constraint(NONE, 0);
    number_nodes(&numbering, model, head, next);
    for (int i = 0; i < model->global_count; i++)
        numbering.constraints[model->globals[i].dof] = add_unknown(&numbering, FIELD_BODIES);
    number_totals(&numbering, model);
    assign_kinematic_equations(&numbering, model);
    assign_given_values(&numbering, model);

    return numbering;
}

void numbering_constrain(Numbering *numbering, const Model *model, const Motion *motion,
                         const Vec2 *x) {
    const Dirichlet *dirichlet = &model->dirichlet;
    for (int node = 0; node < model->mesh->node_count; node++) {
        if (node_freedom(dirichlet, node) != 1)
            continue;
        const Vec2 direction = dirichlet->list[dirichlet->of_node[node]].direction;
        AffineConstraint *constraint =
            &numbering->constraints[space_dof(&model->space, FIELD_VELOCITY, node)];
        constraint[0] = affine_constraint(constraint[0].equation, direction.x);
        constraint[1] = affine_constraint(constraint[1].equation, direction.y);
    }
    choose_line_equations(numbering, model);
    constrain_jumps(numbering, model);

    motion->constrain(motion, x, numbering->surface,
                      numbering->constraints + model->space.field[FIELD_POSITION].first);
}
