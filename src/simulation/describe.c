/* Texts for people: what a simulation is, and where its time has gone. */
#include "physics/scalars.h"
#include "simulation/monitors/row.h"
#include "simulation/profile_text.h"
#include "simulation/simulation.h"

static const char *describe_boundaries(Arena *arena, const Model *model, const char *text) {
    const Mesh *mesh = model->mesh;
    for (int b = 0; b < mesh->layout.boundary_count && text; b++) {
        int edges = 0;
        for (int e = 0; e < mesh->edge_count; e++)
            edges += edge_piece(mesh, &mesh->edges[e])->boundary == b;
        const char *summary = model->problem->conditions[b].summary;
        if (edges > 0)
            text = arena_format(arena, "%s  %-12s %5d edges  %s\n", text,
                                mesh->layout.boundary_names[b], edges,
                                summary ? summary : "no condition");
    }
    return text;
}

static const char *describe_scalar(Arena *arena, const Model *model, const Scalar *scalar,
                                   const char *text) {
    const Layout *layout = &model->mesh->layout;
    text = arena_format(arena, "%s%s  %-12s %s", text,
                        scalar == model->problem->scalars ? "fields:\n" : "", scalar->name,
                        scalar->on_surfaces ? "on" : "in");
    for (int k = 0; k < scalar_media_count(model, scalar) && text; k++)
        if (scalar->media[k].diffusivity)
            text = arena_format(arena, "%s %s", text,
                                scalar->on_surfaces ? layout->boundary_names[k]
                                                    : model->problem->fluids[k].name);
    for (int k = 0; k < layout->boundary_count && text; k++)
        if (scalar->conditions[k].value || scalar->conditions[k].flux)
            text = arena_format(arena, "%s; %s on %s", text,
                                scalar->conditions[k].value ? "a value" : "a flux",
                                layout->boundary_names[k]);
    return text ? arena_format(arena, "%s\n", text) : NULL;
}

static Status describe(Simulation *self, const char **text) {
    static const char *const coordinates[] = {[AXIS_NONE] = "planar",
                                              [AXIS_Y] = "axisymmetric",
                                              [AXIS_X] = "axisymmetric about the x axis"};
    TRY(accuracy_estimate(&self->errors, self->system, &self->error));
    const Mesh *mesh = self->system->mesh;
    const Setup *setup = &self->setup;
    const char *motion = setup->on_spines ? ", moving on spines" : ", moving as a pseudo-solid";
    const char *head = arena_format(
        &self->views,
        "mesh: %d %s and %d nodes, %s%s\n"
        "element areas: %.3g to %.3g\n"
        "element: %s\n"
        "unknowns: %d\n"
        "boundaries:\n",
        mesh->cell_count, mesh->shape == CELL_TRIANGLE ? "triangles" : "quadrilaterals",
        mesh->node_count, coordinates[setup->problem->axisymmetric],
        system_moves(self->system) || self->system->model.walls ? motion : "",
        self->errors.estimate.min_area, self->errors.estimate.max_area,
        setup->family == ELEMENT_TAYLOR_HOOD ? "taylor-hood" : "crouzeix-raviart",
        row_unknowns(self->system));
    *text = describe_boundaries(&self->views, current_model(self), head);
    for (int s = 0; s < setup->problem->scalar_count && *text; s++)
        *text =
            describe_scalar(&self->views, current_model(self), &setup->problem->scalars[s], *text);

    return *text ? STATUS_OK : FAIL_MEMORY(&self->error);
}

menisk_status menisk_describe(menisk_simulation *self, const char **text) {
    return public_status(describe(self, text));
}

menisk_status menisk_profile(menisk_simulation *self, const char **text) {
    *text = profile_describe(&self->views, &self->setup.profile, wall_seconds() - self->started);
    return public_status(*text ? STATUS_OK : FAIL_MEMORY(&self->error));
}
