#include "fem/space.h"

static void number_velocities(Space *space) {
    const Mesh *mesh = space->mesh;
    int *next = space->cell_velocity;
    space->velocity_count = mesh->node_count;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int k = 0; k < space->element.velocity_count; k++)
            *next++ = k < (int)mesh->shape ? mesh_cell(mesh, cell)[k] : space->velocity_count++;
    space->first_split = space->velocity_count;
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
                 const int *cell_body) {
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
        number_vertex_pressures(arena, &space, cell_body);
    else
        number_cell_pressures(&space);
    space.pressure_cell = NEW(arena, int, space.pressure_count);
    for (int i = 0; i < pressures && !arena->failed; i++)
        space.pressure_cell[space.cell_pressure[i]] = i / space.element.pressure_count;
    return space;
}

void space_split_velocities(Arena *arena, Space *space, const int *beyond, const int *cell_body) {
    const Mesh *mesh = space->mesh;
    int *split = space->split_of_node = new_indices(arena, mesh->node_count);
    for (int node = 0; node < mesh->node_count && split; node++)
        split[node] = beyond[node] == NONE ? NONE : space->velocity_count++;
    for (int cell = 0; cell < mesh->cell_count && split; cell++)
        for (int k = 0; k < (int)mesh->shape; k++) {
            const int node = mesh_cell(mesh, cell)[k];
            if (beyond[node] == cell_body[cell])
                space->cell_velocity[cell * space->element.velocity_count + k] = split[node];
        }
}

static FieldDofs functions_of(const Space *space, FieldShape shape, int body_count,
                              int part_count) {
    const Element *element = &space->element;
    const Mesh *mesh = space->mesh;
    const FieldDofs by_space[] = {
        [SPACE_VELOCITY] = {shape, space->velocity_count, .per_cell = element->velocity_count,
                            space->cell_velocity},
        [SPACE_QUADRATIC] = {shape, mesh->node_count, .per_cell = (int)mesh->shape,
                             mesh->cell_nodes},
        [SPACE_PRESSURE] = {shape, space->pressure_count, .per_cell = element->pressure_count,
                            space->cell_pressure},
        [SPACE_BODIES] = {shape, body_count, .per_cell = 0},
        [SPACE_PARTS] = {shape, part_count, .per_cell = 0}};
    return by_space[shape.space];
}

static void keep_to_fluids(Arena *arena, const Mesh *mesh, FieldDofs *field) {
    int *functions = NEW(arena, int, mesh->cell_count * field->per_cell);
    for (int i = 0; functions && i < mesh->cell_count * field->per_cell; i++)
        functions[i] = field->shape.fluids[mesh_fluid(mesh, i / field->per_cell)]
                           ? mesh->cell_nodes[i]
                           : mesh->node_count;
    field->cell_functions = functions;
    field->function_count++;
}

static void append(Components *list, Component component) {
    list->item[list->count++] = component;
}

static void list_components(Space *space) {
    for (const FieldDofs *field = space->field; field < space->field + space->field_count; field++)
        for (int c = 0; c < shape_point_components(&field->shape); c++) {
            const Component component = {field, field->offset + c, field->first + c};
            append(&space->components, component);
            if (shape_is_nodal(&field->shape))
                append(&space->on_edges, component);
            if (field->shape.support == SUPPORT_FLUIDS && field != &space->field[FIELD_POSITION])
                append(&space->in_cells, component);
        }
    for (int c = 0; c < 2; c++)
        append(&space->in_cells, space->components.item[OFFSET_X + c]);
}

void space_lay_out(Arena *arena, Space *space, int field_count, const FieldShape *shapes,
                   int body_count, int part_count) {
    space->field_count = field_count;
    space->field = NEW(arena, FieldDofs, field_count);
    int offset = 0;
    for (int f = 0; f < field_count && space->field; f++) {
        FieldDofs *field = &space->field[f];
        *field = functions_of(space, shapes[f], body_count, part_count);
        if (shapes[f].fluids)
            keep_to_fluids(arena, space->mesh, field);
        field->first = space->dof_count;
        field->end = space->dof_count += field->function_count * shapes[f].components;
        field->offset = offset;
        offset += shape_point_components(&shapes[f]);
    }
    space->components.item = NEW(arena, Component, offset);
    space->in_cells.item = NEW(arena, Component, offset);
    space->on_edges.item = NEW(arena, Component, offset);
    if (!arena->failed)
        list_components(space);
}
