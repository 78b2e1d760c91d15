#include "fem/space.h"

static void number_velocities(Space *space) {
    const Mesh *mesh = space->mesh;
    int *next = space->cell_velocity;
    space->velocity_count = mesh->node_count;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int k = 0; k < space->element.velocity_count; k++)
            *next++ = k < (int)mesh->shape ? mesh_cell(mesh, cell)[k] : space->velocity_count++;
}

static void number_cell_pressures(Space *space) {
    const Element *element = &space->element;
    space->pressure_count = space->mesh->cell_count * element->pressure_count;
    for (int i = 0; i < space->pressure_count; i++) {
        const int *nodes = space_cell_velocity(space, i / element->pressure_count);
        space->cell_pressure[i] = i;
        space->pressure_home[i] = nodes[element->velocity_count - 1];
    }
}

/* Each vertex keeps a list of its pressures, one for each group that meets there. */
static void number_vertex_pressures(Arena *arena, Space *space, const int *cell_group) {
    const Mesh *mesh = space->mesh;
    const int corners = cell_corners(mesh->shape), most = corners * mesh->cell_count;
    Arena scratch = {0};
    int *head = NEW(&scratch, int, mesh->node_count);
    int *next = NEW(&scratch, int, most + 1), *group = NEW(&scratch, int, most + 1);
    for (int i = 0; i < most && !scratch.failed; i++) {
        const int cell = i / corners, node = mesh->twin[mesh_cell(mesh, cell)[i % corners]];
        int entry = head[node]; /* a pressure's number plus 1 */
        while (entry && group[entry] != cell_group[cell])
            entry = next[entry];
        if (!entry) {
            space->pressure_home[space->pressure_count] = node;
            entry = ++space->pressure_count;
            group[entry] = cell_group[cell];
            next[entry] = head[node];
            head[node] = entry;
        }
        space->cell_pressure[i] = entry - 1;
    }
    arena->failed |= scratch.failed;
    arena_release(&scratch);
}

Space space_make(Arena *arena, const Mesh *mesh, ElementFamily family, Axis axisymmetric,
                 const int *cell_group) {
    Space space = {
        .mesh = mesh, .element = element_make(mesh->shape, family), .axisymmetric = axisymmetric};
    const int velocities = space.element.velocity_count * mesh->cell_count;
    const int pressures = space.element.pressure_count * mesh->cell_count;
    space.cell_velocity = NEW(arena, int, velocities);
    space.cell_pressure = NEW(arena, int, pressures);
    space.pressure_home = NEW(arena, int, pressures);
    if (arena->failed)
        return space;
    number_velocities(&space);
    if (family == ELEMENT_TAYLOR_HOOD)
        number_vertex_pressures(arena, &space, cell_group);
    else
        number_cell_pressures(&space);
    space.pressure_cell = NEW(arena, int, space.pressure_count);
    for (int i = 0; i < pressures && !arena->failed; i++)
        space.pressure_cell[space.cell_pressure[i]] = i / space.element.pressure_count;
    space.first_position = 2 * space.velocity_count;
    space.first_pressure = space.first_position + 2 * mesh->node_count;
    space.first_global = space.first_pressure + space.pressure_count;
    return space;
}
