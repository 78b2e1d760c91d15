/* Texts for people: what a simulation is, and where its time has gone. */
#include "simulation/monitors/row.h"

static const char *describe_boundaries(Simulation *self, const char *text) {
    const Mesh *mesh = self->system->mesh;
    for (int b = 0; b < mesh->layout.boundary_count && text; b++) {
        int edges = 0;
        for (int e = 0; e < mesh->edge_count; e++)
            edges += edge_piece(mesh, &mesh->edges[e])->boundary == b;
        const char *summary = self->spec->problem.conditions[b].summary;
        if (edges > 0)
            text = arena_format(&self->views, "%s  %-12s %5d edges  %s\n", text,
                                mesh->layout.boundary_names[b], edges,
                                summary ? summary : "no condition");
    }
    return text;
}

static Status describe(Simulation *self, const char **text) {
    static const char *const coordinates[] = {[AXIS_NONE] = "planar",
                                              [AXIS_Y] = "axisymmetric",
                                              [AXIS_X] = "axisymmetric about the x axis"};
    TRY(simulation_estimate(self));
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
        system_moves(self->system) ? motion : "", self->estimate.min_area, self->estimate.max_area,
        setup->family == ELEMENT_TAYLOR_HOOD ? "taylor-hood" : "crouzeix-raviart",
        row_unknowns(self));
    *text = describe_boundaries(self, head);
    return *text ? STATUS_OK : FAIL_MEMORY(&self->error);
}

menisk_status menisk_describe(menisk_simulation *self, const char **text) {
    return public_status(describe(self, text));
}

menisk_status menisk_profile(menisk_simulation *self, const char **text) {
    static const char *const names[PHASE_COUNT] = {"meshing", "set-up", "residual", "jacobian",
                                                   "factor",  "solve",  "motion",   "transfer",
                                                   "measure", "output"};
    const Profile *profile = &self->setup.profile;
    const double total = wall_seconds() - self->started;
    const char *lines = "phase       seconds  share    calls\n";
    double rest = total;
    for (int phase = 0; phase < PHASE_COUNT && lines; phase++) {
        rest -= profile->seconds[phase];
        lines = arena_format(&self->views, "%s%-10s %8.3f %5.0f%% %8d\n", lines, names[phase],
                             profile->seconds[phase], 100 * profile->seconds[phase] / total,
                             profile->calls[phase]);
    }
    *text =
        lines ? arena_format(&self->views,
                             "%s%-10s %8.3f %5.0f%%\n"
                             "assembly rate: %.3g elements/s\nfactorisation rate: %.3g GFlop/s\n",
                             lines, "other", rest, 100 * rest / total,
                             profile->jacobian_cells / fmax(profile->seconds[PHASE_JACOBIAN], 1e-9),
                             1e-9 * profile->factor_operations /
                                 fmax(profile->seconds[PHASE_FACTOR], 1e-9))
              : NULL;
    return public_status(*text ? STATUS_OK : FAIL_MEMORY(&self->error));
}
