/* Reading a simulation through the public header. */
#include "simulation/monitors/monitor.h"
#include "simulation/simulation.h"

#include <string.h>

int menisk_column_count(const menisk_simulation *self) {
    return self->spec->column_count;
}

int menisk_monitor_count(const menisk_simulation *self) {
    return self->spec->monitor_count;
}

const char *menisk_column_name(const menisk_simulation *self, int index) {
    return index >= 0 && index < self->spec->column_count ? self->spec->columns[index].name : NULL;
}

const double *menisk_row(const menisk_simulation *self) {
    return self->row;
}

double menisk_value(const menisk_simulation *self, const char *column) {
    for (int i = 0; column && i < self->spec->column_count; i++)
        if (strcmp(self->spec->columns[i].name, column) == 0)
            return self->row[i];
    return NAN;
}

static Status probe(Simulation *self, Vec2 at, menisk_point *result) {
    Spot spot = {.cell = NONE};
    if (isfinite(at.x) && isfinite(at.y))
        TRY(spot_at_point(self->system, at, &spot, &self->error));
    if (spot.cell == NONE)
        return FAIL(&self->error, STATUS_BAD_INPUT, "(%g, %g) is not in the fluid", at.x, at.y);
    const ExprPoint values = spot_values(self->system, &spot);
    *result = expr_public_point(&values);
    return STATUS_OK;
}

menisk_status menisk_probe(menisk_simulation *self, double x, double y, menisk_point *result) {
    return public_status(probe(self, (Vec2){x, y}, result));
}

void menisk_get_mesh(const menisk_simulation *self, menisk_mesh *mesh) {
    const Mesh *own = self->system->mesh;
    *mesh = (menisk_mesh){own->node_count, own->cell_count, (int)own->shape,
                          (const double *)model_position(current_model(self), current_state(self)),
                          own->cell_nodes};
}

static const double *list_fluids(Arena *arena, const Mesh *mesh) {
    double *fluids = NEW(arena, double, mesh->cell_count);
    for (int cell = 0; fluids && cell < mesh->cell_count; cell++)
        fluids[cell] = mesh_fluid(mesh, cell);
    return fluids;
}

static Status get_field(Simulation *self, menisk_field field, const double **values, int *count) {
    if ((unsigned)field > MENISK_FLUID)
        return FAIL(&self->error, STATUS_BAD_INPUT, "there is no field %d", (int)field);
    const Mesh *mesh = self->system->mesh;
    Frame frame;
    TRY(simulation_frame(self, NULL, &self->views, &frame));
    const int per_node = 2 * mesh->node_count, per_cell_node = (int)mesh->shape * mesh->cell_count;
    const struct {
        const double *values;
        int count;
    } fields[] = {[MENISK_VELOCITY] = {(const double *)frame.velocity, per_node},
                  [MENISK_MESH_VELOCITY] = {(const double *)frame.mesh_velocity, per_node},
                  [MENISK_PRESSURE] = {frame.pressure, per_cell_node},
                  [MENISK_VORTICITY] = {frame.vorticity, per_cell_node},
                  [MENISK_ERROR] = {frame.error, mesh->cell_count},
                  [MENISK_FLUID] = {list_fluids(&self->views, mesh), mesh->cell_count}};
    *values = fields[field].values;
    *count = fields[field].count;
    return *values ? STATUS_OK : FAIL_MEMORY(&self->error);
}

menisk_status menisk_get_field(menisk_simulation *self, menisk_field field, const double **values,
                               int *count) {
    return public_status(get_field(self, field, values, count));
}

const char *menisk_boundary_name(const menisk_simulation *self, int index) {
    const Layout *layout = &self->spec->layout;
    return index >= 0 && index < layout->boundary_count ? layout->boundary_names[index] : NULL;
}

static Status write_snapshot(Simulation *self, const char *path) {
    if (!path)
        return FAIL(&self->error, STATUS_BAD_INPUT, "the snapshot's path is NULL");
    Arena arena = {0};
    Frame frame;
    Status status = simulation_frame(self, NULL, &arena, &frame);
    if (status == STATUS_OK)
        status = results_snapshot(path, &self->info, &frame, &self->error);
    arena_release(&arena);
    return status;
}

menisk_status menisk_write_snapshot(menisk_simulation *self, const char *path) {
    const bool writes = self->setup.share.team.rank == 0;
    return public_status(simulation_agree(self, writes ? write_snapshot(self, path) : STATUS_OK));
}
