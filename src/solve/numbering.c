#include "solve/numbering.h"

static int add_unknown(Numbering *numbering, UnknownKind kind) {
    numbering->kind[numbering->count] = (unsigned char)kind;
    numbering->kind_count[kind]++;
    return numbering->count++;
}

static void number_node(Numbering *numbering, const Model *model, int node) {
    const Mesh *mesh = model->mesh;
    const bool on_mesh = node < mesh->node_count;
    Link *link = &numbering->links[(size_t)2 * node];
    if (on_mesh && mesh->twin[node] != node) {
        for (int c = 0; c < 2; c++)
            link[c] = numbering->links[2 * mesh->twin[node] + c];
        numbering->surface[node] = numbering->surface[mesh->twin[node]];
        return;
    }
    const int freedom = on_mesh ? node_freedom(&model->restraints, node) : 2;
    if (freedom > 0)
        link[0] = link[1] = link_to(add_unknown(numbering, UNKNOWN_VELOCITY), 1);
    if (freedom > 1)
        link[1] = link_to(add_unknown(numbering, UNKNOWN_VELOCITY), 1);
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
            pinned |= pin_slot(model, &model->pins[k]) == space->first_pressure + i;
        if (pinned)
            continue;
        next[i] = head[space->pressure_home[i]];
        head[space->pressure_home[i]] = i + 1;
    }
}

/* An end with no kinematic equation of its own adds its test function to its neighbour's, so that
 * the functions still sum to 1 and no mass is lost. */
static void assign_kinematic_equations(Numbering *numbering, const Model *model) {
    Link *positions = numbering->links + model->space.first_position;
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
    Numbering numbering = {.kind = NEW(arena, unsigned char, model->slot_count),
                           .surface = NEW(arena, int, model->mesh->node_count),
                           .links = NEW(arena, Link, model->slot_count)};
    int *head = NEW(arena, int, space->velocity_count);
    int *next = NEW(arena, int, space->pressure_count);
    if (arena->failed)
        return numbering;
    for (int slot = 0; slot < model->slot_count; slot++)
        numbering.links[slot] = link_to(NONE, 0);
    list_pressures(model, head, next);
    for (int node = 0; node < space->velocity_count; node++) {
        number_node(&numbering, model, node);
        for (int entry = head[node]; entry; entry = next[entry - 1])
            numbering.links[space->first_pressure + entry - 1] =
                link_to(add_unknown(&numbering, UNKNOWN_PRESSURE), 1);
    }
    numbering.first_scalar = numbering.count;
    for (int i = 0; i < model->scalar_count; i++)
        numbering.links[model->scalars[i].slot] =
            link_to(add_unknown(&numbering, UNKNOWN_SCALAR), 1);
    assign_kinematic_equations(&numbering, model);
    return numbering;
}

void numbering_link(Numbering *numbering, const Model *model, const Motion *motion, const Vec2 *x) {
    const Restraints *restraints = &model->restraints;
    for (int node = 0; node < model->mesh->node_count; node++) {
        if (node_freedom(restraints, node) != 1)
            continue;
        const Vec2 direction = restraints->list[restraints->of_node[node]].direction;
        Link *link = &numbering->links[(size_t)2 * node];
        link[0] = link_to(link[0].equation, direction.x);
        link[1] = link_to(link[1].equation, direction.y);
    }
    motion->link(motion, x, numbering->surface, numbering->links + model->space.first_position);
}
