#include "physics/parts.h"

#include "base/partition.h"
#include "physics/scalars.h"

/* The parts of one scalar. */
typedef struct {
    const Problem *problem;
    const Mesh *mesh;
    const Scalar *scalar;
    Parts *parts;
    int *of_node;
    bool *is_given;
} Finder;

static void join(const Finder *finder, int *parent, const int *nodes, int count) {
    for (int k = 0; k < count; k++) {
        finder->of_node[nodes[k]] = 0;
        partition_join(parent, nodes[k], nodes[0]);
        partition_join(parent, nodes[k], finder->mesh->twin[nodes[k]]);
    }
}

static void number(Arena *arena, const Finder *finder) {
    const Mesh *mesh = finder->mesh;
    Parts *parts = finder->parts;
    Arena scratch = {0};
    int *parent = partition_make(&scratch, mesh->node_count),
        *of_root = new_indices(&scratch, mesh->node_count);
    arena->failed |= scratch.failed;
    for (int cell = 0; cell < mesh->cell_count && !arena->failed; cell++)
        if (scalar_in_cell(finder->scalar, mesh, cell))
            join(finder, parent, mesh_cell(mesh, cell), (int)mesh->shape);
    for (int e = 0; e < mesh->edge_count && !arena->failed; e++)
        if (scalar_on_surface(finder->scalar, mesh, &mesh->edges[e]))
            join(finder, parent, mesh->edges[e].node, 3);
    for (int node = 0; node < mesh->node_count && !arena->failed; node++) {
        int *part = &of_root[partition_find(parent, node)];
        if (finder->of_node[node] == NONE)
            continue;
        if (*part == NONE && RESERVE(arena, parts->part, parts->capacity, parts->count + 1)) {
            parts->part[parts->count] = (Part){.scalar = finder->scalar, .node = node};
            *part = parts->count++;
        }
        finder->of_node[node] = *part;
    }
    arena_release(&scratch);
}

static Part *part_at(const Finder *finder, int node) {
    return &finder->parts->part[finder->of_node[node]];
}

static void note_medium(const Finder *finder, const Medium *medium, int node) {
    if (!medium)
        return;
    part_at(finder, node)->stores |= medium_stores(medium);
    part_at(finder, node)->is_anchored |= (expr_uses(medium->source) & USES_ANY_FIELD) != 0;
}

static void note_condition(const Finder *finder, ScalarCondition condition, bool is_open,
                           int node) {
    Part *part = part_at(finder, node);
    part->is_open |= is_open;
    part->has_value |= condition.value != NULL;
    part->is_anchored |= condition.value || (expr_uses(condition.flux) & USES_ANY_FIELD);
    finder->is_given[finder->mesh->twin[node]] |= condition.value != NULL;
}

static bool is_crossed(const Finder *finder, const Edge *edge) {
    const Condition *condition = edge_condition(finder->problem, finder->mesh, edge);
    return condition->type && !condition_has(condition, TRAIT_SURFACE | TRAIT_PERIODIC) &&
           scalar_in_cell(finder->scalar, finder->mesh, edge->cell[LEFT]) &&
           condition_crossing(condition, edge_piece(finder->mesh, edge)) != CROSSING_NONE;
}

static void describe(const Finder *finder, const Surfaces *surfaces) {
    const Mesh *mesh = finder->mesh;
    const Scalar *scalar = finder->scalar;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        note_medium(finder, scalar_in_cell(scalar, mesh, cell), mesh_cell(mesh, cell)[0]);
    for (int e = 0; e < mesh->edge_count; e++) {
        const Edge *edge = &mesh->edges[e];
        const bool is_open = e == mesh->first_edge[edge->piece] && is_crossed(finder, edge);
        note_medium(finder, scalar_on_surface(scalar, mesh, edge), edge->node[0]);
        for (int k = 0; k < 3 && scalar_reaches(scalar, mesh, edge); k++)
            note_condition(finder, scalar_condition(scalar, mesh, edge), is_open, edge->node[k]);
    }
    for (const End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++)
        if (scalar_on_surface(scalar, mesh, &mesh->edges[end->edge]) && end->kind != END_PERIODIC)
            note_condition(
                finder, scalar_end_condition(scalar, mesh, end),
                piece_is_opening(finder->problem, edge_piece(mesh, &mesh->edges[end->wall])),
                end->node);
    for (int node = 0; node < mesh->node_count; node++)
        finder->is_given[node] = finder->is_given[mesh->twin[node]];
}

Parts parts_find(Arena *arena, const Problem *problem, const Mesh *mesh, const Surfaces *surfaces) {
    const int size = problem->scalar_count * mesh->node_count;
    if (size == 0)
        return (Parts){0};
    Parts parts = {.of_node = new_indices(arena, size), .is_given = NEW(arena, bool, size)};
    for (int s = 0; s < problem->scalar_count && !arena->failed; s++) {
        const Finder finder = {problem,
                               mesh,
                               &problem->scalars[s],
                               &parts,
                               parts.of_node + s * mesh->node_count,
                               parts.is_given + s * mesh->node_count};
        number(arena, &finder);
        if (!arena->failed)
            describe(&finder, surfaces);
    }
    return parts;
}

Status parts_check(const Parts *parts, const Mesh *mesh, bool steady, Error *error) {
    for (const Part *part = parts->part; part < parts->part + parts->count; part++) {
        const Vec2 at = mesh->x[part->node];
        if (!part->is_anchored && !part->stores)
            return FAIL_AT(
                error, &part->scalar->source,
                "with a capacity of 0, nothing sets the level of '%s' round (%g, %g); give "
                "it a value on a boundary there, as in boundaries: {NAME: {value: 0}}",
                part->scalar->name, at.x, at.y);
        if (!part->is_anchored && part->is_open && steady)
            return FAIL_AT(error, &part->scalar->source,
                           "a flow passes through '%s' round (%g, %g), and nothing sets its steady "
                           "level; give it a value on the boundary where that flow enters",
                           part->scalar->name, at.x, at.y);
    }
    return STATUS_OK;
}
