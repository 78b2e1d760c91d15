/* Reading the fields that a case adds, through the public header. */
#include "fem/sample.h"
#include "physics/scalars.h"
#include "simulation/monitors/monitor.h"
#include "simulation/simulation.h"

#include <string.h>

const char *menisk_scalar_name(const menisk_simulation *self, int index) {
    const Problem *problem = &self->spec->problem;
    return index >= 0 && index < problem->scalar_count ? problem->scalars[index].name : NULL;
}

static Status find_scalar(Simulation *self, const char *name, int *index) {
    for (*index = 0; name && menisk_scalar_name(self, *index); ++*index)
        if (strcmp(menisk_scalar_name(self, *index), name) == 0)
            return STATUS_OK;
    return FAIL(&self->error, STATUS_BAD_INPUT,
                "the case has no field '%s'; menisk_scalar_name lists those that it has",
                name ? name : "");
}

static Status get_scalar(Simulation *self, const char *name, const double **values, int *count) {
    int index = NONE;
    Frame frame;
    TRY(find_scalar(self, name, &index));
    TRY(simulation_frame(self, NULL, &self->views, &frame));
    *values = frame.arrays[index].values;
    *count = (int)frame.mesh->shape * frame.mesh->cell_count;
    return STATUS_OK;
}

menisk_status menisk_get_scalar(menisk_simulation *self, const char *name, const double **values,
                                int *count) {
    return public_status(get_scalar(self, name, values, count));
}

static Status probe_scalar(Simulation *self, const char *name, Vec2 at, double *value) {
    const Model *model = current_model(self);
    int index = NONE;
    Spot spot = {.cell = NONE};
    TRY(find_scalar(self, name, &index));
    const Scalar *scalar = &model->problem->scalars[index];
    if (isfinite(at.x) && isfinite(at.y))
        TRY(spot_in_scalar(self->system, scalar, at, &spot, &self->error));
    if (!scalar_in_cell(scalar, model->mesh, spot.cell))
        return FAIL(&self->error, STATUS_BAD_INPUT, "(%g, %g) is in no fluid that has '%s'", at.x,
                    at.y, name);
    const Basis basis = element_basis(&model->space.element, spot.local);
    *value = sample_component(&model->space.components.item[scalar->offset], current_state(self),
                              spot.cell, &basis);
    return STATUS_OK;
}

menisk_status menisk_probe_scalar(menisk_simulation *self, const char *name, double x, double y,
                                  double *value) {
    return public_status(probe_scalar(self, name, (Vec2){x, y}, value));
}
