#include "physics/still.h"

static bool has_still_cells(const Mesh *mesh) {
    for (int p = 0; p < mesh->layout.piece_count; p++)
        for (int side = LEFT; side <= RIGHT; side++)
            if (region_is_still(&mesh->layout, mesh->layout.pieces[p].region[side]))
                return true;
    return false;
}

static bool is_end_of_surface(const Surfaces *surfaces, int node) {
    for (int i = 0; i < surfaces->end_count; i++)
        if (surfaces->ends[i].node == node)
            return true;
    return false;
}

/* A border stays where it is drawn, so nothing could keep its end on a surface that moves. */
static Status check_borders(const Model *model, Error *error) {
    const Mesh *mesh = model->mesh;
    for (int i = 0; i < 2 * mesh->layout.piece_count; i++) {
        const Piece *piece = &mesh->layout.pieces[i / 2];
        const int node = mesh->corner_node[piece->corner[i % 2]];
        if (!piece_is_still(&mesh->layout, piece) || piece->boundary == NONE ||
            model->surfaces.role[node] != NODE_MOVES || is_end_of_surface(&model->surfaces, node))
            continue;
        int e = 0;
        while (!model_edge_is_free(model, e) ||
               (mesh->edges[e].node[0] != node && mesh->edges[e].node[2] != node))
            e++;
        return FAIL_AT(error, &model_condition(model, e)->source,
                       "'%s' bounds a still region and ends on this surface at (%g, %g), but "
                       "cannot follow it; put one still region beyond the whole surface",
                       mesh->layout.boundary_names[piece->boundary], mesh->x[node].x + 0,
                       mesh->x[node].y + 0);
    }
    return STATUS_OK;
}

Status still_find(Arena *arena, Model *model, Error *error) {
    const Mesh *mesh = model->mesh;
    const Space *space = &model->space;
    if (!has_still_cells(mesh))
        return STATUS_OK;
    model->is_at_rest = NEW(arena, bool, space->velocity_count);
    if (!model->is_at_rest)
        return FAIL_MEMORY(error);
    for (int function = 0; function < space->velocity_count; function++)
        model->is_at_rest[function] = true;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int k = 0; k < space->element.velocity_count && mesh_cell_flows(mesh, cell); k++)
            model->is_at_rest[space_cell_velocity(space, cell)[k]] = false;
    return check_borders(model, error);
}

void still_impose(const Model *model, double *state) {
    const Space *space = &model->space;
    if (!model->is_at_rest)
        return;
    for (int function = 0; function < space->velocity_count; function++)
        if (still_holds_velocity(model, function))
            state_velocity(state)[function] = (Vec2){0, 0};
    for (int function = 0; function < space->pressure_count; function++)
        if (still_holds_pressure(model, function))
            state_pressure(space, state)[function] = 0;
}
