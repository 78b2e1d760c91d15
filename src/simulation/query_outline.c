/* A boundary's nodes, as the public header gives them. */
#include "output/outline.h"
#include "simulation/simulation.h"

#include <string.h>

static Status get_outline(Simulation *self, const char *name, const double **points, int *count) {
    const Mesh *mesh = self->system->mesh;
    int boundary = mesh->layout.boundary_count - 1;
    while (boundary >= 0 && strcmp(mesh->layout.boundary_names[boundary], name) != 0)
        boundary--;
    if (boundary < 0)
        return FAIL(&self->error, STATUS_BAD_INPUT, "the case has no boundary '%s'", name);
    const MeshOutline outline = outline_trace(&self->views, mesh);
    Vec2 *list = NEW(&self->views, Vec2, 2 * (mesh->edge_count + outline.stretch_count));
    if (self->views.failed)
        return FAIL_MEMORY(&self->error);
    const Vec2 *x = model_position(current_model(self), current_state(self));
    *points = (const double *)list;
    *count = 0;
    for (int i = 0; i < outline.stretch_count; i++) {
        const NodeRun *stretch = &outline.stretches[i];
        if (stretch->boundary != boundary)
            continue;
        if (*count > 0)
            list[(*count)++] = (Vec2){NAN, NAN};
        for (int k = 0; k < stretch->node_count; k++)
            list[(*count)++] = x[stretch->nodes[k]];
    }
    return STATUS_OK;
}

menisk_status menisk_get_outline(menisk_simulation *self, const char *boundary,
                                 const double **points, int *point_count) {
    return public_status(get_outline(self, boundary ? boundary : "", points, point_count));
}
