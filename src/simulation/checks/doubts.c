#include "simulation/checks/doubts.h"

#include "physics/corners.h"
#include "physics/subgrid.h"
#include "physics/terms/backflow.h"
#include "simulation/adapting/adaptation.h"
#include "simulation/adapting/wall_rules.h"
#include "solve/volume.h"

#include <stdio.h>

/* A relative error above this means more than 1% in a force. */
static const double untrusted_error = 0.1;

static const double untrusted_correction = 0.01; /* of a volume */

/* The start of a transient stage is often rough, so it is judged only from this share on. */
static const double judged_from = 0.25;

/* The share of the domain's width over which a contact line may have its slip length raised. */
static const double widest_line = 0.3;

/* Inflow at the end of a surface counts from this share of the highest speed. */
static const double least_inflow = 0.01;

static Vec2 worst_place(const Simulation *self, const double *error) {
    const Mesh *mesh = self->system->mesh;
    int worst = 0;
    for (int cell = 1; cell < mesh->cell_count; cell++)
        worst = error[cell] > error[worst] ? cell : worst;
    return mesh_point(mesh, model_position(current_model(self), current_state(self)), worst,
                      cell_centre_local(mesh->shape));
}

static void describe_remedy(const Simulation *self, char *text, size_t size) {
    const Case *spec = self->spec;
    const char *remedy = "refine the mesh there, or set mesh.adapt to true";
    if (!mesh_can_be_remade(self))
        remedy = spec->domain.kind == DOMAIN_GMSH
                     ? "refine the mesh there"
                     : "raise mesh.resolution, or the numbers of columns and rows";
    else if (spec->adapt.enabled)
        remedy = "raise mesh.resolution";
    (void)snprintf(text, size, "%s", remedy);
    if (mesh_can_be_remade(self) && spec->adapt.enabled && adaptation_is_at_budget(self))
        (void)snprintf(text, size, "raise mesh.adapt.max_elements, now %.0f, or mesh.resolution",
                       adaptation_budget(self));
}

static void warn_if_coarse(Simulation *self, double error, const double *errors, const char *what) {
    if (!(error > untrusted_error) || isinf(error) || !simulation_raise(self, CONCERN_MESH))
        return;
    const Vec2 place = worst_place(self, errors);
    char remedy[96];
    describe_remedy(self, remedy, sizeof remedy);
    simulation_warn(self,
                    "the mesh is too coarse for %s, most of all near (%.3g, %.3g): the estimated "
                    "error of the rate of strain is %.0f%%, so results may be off by more than "
                    "1%%; %s",
                    what, place.x, place.y, 100 * error, remedy);
}

/* The estimate cannot see a boundary layer that a raised slip length keeps from forming. */
static void check_line_cells(Simulation *self) {
    const Model *model = current_model(self);
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++)
        if (wall_rules_line_moves(self, end) &&
            subgrid_extent(model, end) > widest_line * model->length &&
            simulation_raise(self, CONCERN_MESH))
            simulation_warn(self,
                            "the mesh is too coarse at the contact line at (%.3g, %.3g): the wall "
                            "slips too much within %.2g of it, so results may be off by more than "
                            "1%%; refine near that corner, or let menisk choose the mesh",
                            end->at.x, end->at.y, subgrid_extent(model, end));
}

static double relative_error(const Simulation *self, const Accuracy *accuracy) {
    return sqrt(accuracy_squared_error(self, accuracy->error) / accuracy->norm);
}

void doubts_check_errors(Simulation *self, const Accuracy *accuracy, const char *what) {
    check_line_cells(self);
    warn_if_coarse(self, relative_error(self, accuracy), accuracy->error, what);
}

static Status check_mesh(Simulation *self, double done) {
    const ErrorRecord *record = &self->run.errors;
    const bool in_time = current_stage(self)->kind == STAGE_TRANSIENT;
    const bool is_early =
        done < judged_from || current_time(self) < record->foreseen + record->memory;
    if (in_time && done < 1 && is_early)
        return STATUS_OK;
    Accuracy accuracy;
    TRY(accuracy_of(self, &accuracy));
    const double error = in_time ? sqrt(record->error_integral / record->norm_integral)
                                 : relative_error(self, &accuracy);
    warn_if_coarse(self, error, accuracy.error, "this flow");
    return STATUS_OK;
}

static void check_volumes(Simulation *self) {
    const int body = volume_most_corrected(self->system);
    if (self->system->corrected[body] > untrusted_correction &&
        simulation_raise(self, CONCERN_VOLUME))
        simulation_warn(self,
                        "by t = %g more than 1%% of the volume of '%s' had to be put back or taken "
                        "away to keep it (see the column volume_correction), so its shape may be "
                        "off by as much; raise mesh.resolution, or take shorter steps",
                        current_time(self), body_name(current_model(self), body));
}

static void check_inlets(Simulation *self) {
    const int inlet = backflow_find_jet(current_model(self), current_state(self));
    if (inlet != NONE && simulation_raise(self, CONCERN_INLET))
        simulation_warn(self,
                        "by t = %g the flow that enters through '%s' has broken into jets, and "
                        "cannot be trusted: a pressure alone does not fix the profile of a fast "
                        "inflow; give the velocity there, or use a steady stage",
                        current_time(self), self->system->mesh->layout.boundary_names[inlet]);
}

static void check_contact_lines(Simulation *self) {
    const Model *model = current_model(self);
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++)
        if (subgrid_breaks_down(model, end, current_state(self), current_time(self)) &&
            simulation_raise(self, CONCERN_WETTING))
            simulation_warn(
                self,
                "the contact line at (%.3g, %.3g) moves fast enough to leave or draw in "
                "a film thinner than its cells, so it moves too freely; refine near "
                "that corner to see how much that matters",
                end->at.x, end->at.y);
}

/* A surface brings its place with it, so where it comes in, nothing sets that place. */
static void check_surface_ends(Simulation *self) {
    const Model *model = current_model(self);
    const Mesh *mesh = model->mesh;
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++) {
        const Piece *wall = edge_piece(mesh, &mesh->edges[end->wall]);
        if (end->kind != END_SLIDING || !piece_is_open(model->problem, wall))
            continue;
        double inflow = 0; /* over the last edge, as the corner itself may be a point of rest */
        for (int k = 0; k < 3; k++) {
            const Vec2 u = state_velocity(current_state(self))[mesh->edges[end->edge].node[k]];
            inflow = fmax(inflow, vec_cross(end->tangent, u));
        }
        if (inflow > least_inflow * current_scales(self).speed &&
            !scales_is_static(model, current_state(self), current_time(self)) &&
            simulation_raise(self, CONCERN_SURFACE_INFLOW))
            simulation_warn(self,
                            "liquid enters through '%s' where the surface ends at (%.3g, %.3g), so "
                            "nothing sets the thickness there, and this state may depend on how it "
                            "was drawn; at an outlet draw the film thinner, and at an inlet give "
                            "the velocity",
                            edge_name(mesh, end->wall), end->at.x, end->at.y);
    }
}

static bool measures_force_on(const Case *spec, int boundary) {
    for (const Column *column = spec->columns; column < spec->columns + spec->column_count;
         column++)
        if (column->measure == MEASURE_FORCE && column->subject == boundary)
            return true;
    return false;
}

static void check_forces(Simulation *self) {
    const Model *model = current_model(self);
    const Mesh *mesh = model->mesh;
    for (int i = 0; i < 2 * mesh->layout.piece_count; i++) {
        const Piece *wall = &mesh->layout.pieces[i / 2];
        if (piece_condition(model->problem, wall)->slip_length ||
            !corner_is_scraped(model, current_state(self), current_time(self), i / 2, i % 2))
            continue;
        const int other = layout_neighbours(&mesh->layout, i / 2, i % 2).next;
        const Vec2 corner = mesh->layout.corners[wall->corner[i % 2]];
        if ((measures_force_on(self->spec, wall->boundary) ||
             (other != NONE &&
              measures_force_on(self->spec, mesh->layout.pieces[other].boundary))) &&
            simulation_raise(self, CONCERN_FORCE))
            simulation_warn(self,
                            "'%s' slides past the corner at (%.3g, %.3g) without slip, so the true "
                            "force there is infinite and the monitor depends on the mesh; give "
                            "that wall a navier_slip",
                            mesh->layout.boundary_names[wall->boundary], corner.x, corner.y);
    }
}

Status doubts_check_row(Simulation *self, double done) {
    if (current_stage(self)->kind == STAGE_TRANSIENT)
        check_inlets(self);
    else
        check_surface_ends(self);
    check_forces(self);
    check_contact_lines(self);
    check_line_cells(self);
    check_volumes(self);
    return check_mesh(self, done);
}
