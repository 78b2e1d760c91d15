#include "simulation/accuracy.h"

#include "physics/backflow.h"
#include "physics/scales.h"
#include "physics/subgrid.h"
#include "simulation/adaptation.h"
#include "simulation/plan.h"
#include "solve/volume.h"

#include <stdio.h>

/* A relative error above this means more than 1% in a force. */
static const double untrusted_error = 0.1;

static const double untrusted_correction = 0.01; /* of a volume */

/* The start of a transient stage is often rough, so it is judged only from this share on. */
static const double judged_from = 0.25;

/* A flow that has died down to this share of its greatest dissipation is no longer followed. */
static const double faded = 1e-4;

void accuracy_set_memory(Simulation *self, const double *state) {
    const Plan plan = plan_of(self);
    const Scales scales = scales_of(current_model(self), state, current_time(self));
    self->course.errors.memory = plan_time_unit(&plan, current_model(self), &scales);
}

static double squared_error(const Simulation *self, const double *error) {
    double sum = 0;
    for (int cell = 0; cell < self->system->mesh->cell_count; cell++)
        sum += error[cell];
    return sum;
}

/* Running means, in which the past fades at the rate 1/memory. */
static void add_to_means(Simulation *self, double step) {
    ErrorRecord *record = &self->course.errors;
    const double kept = exp(-step / record->memory);
    record->mesh_weight = kept * record->mesh_weight + step;
    record->stage_weight = kept * record->stage_weight + step;
    double *mean = self->system->mean_error;
    for (int cell = 0; cell < self->system->mesh->cell_count; cell++)
        mean[cell] +=
            step / record->mesh_weight * (self->estimator.energy.error[cell] - mean[cell]);
    record->norm += step / record->stage_weight * (self->survey.dissipation - record->norm);
    record->greatest_norm = fmax(record->greatest_norm, record->norm);
}

void accuracy_foresee(Simulation *self, double step) {
    self->course.errors.mesh_weight = self->course.errors.stage_weight = 0;
    add_to_means(self, step);
}

Status accuracy_record(Simulation *self, double step) {
    const double start = wall_seconds();
    accuracy_set_memory(self, current_state(self));
    TRY(simulation_survey(self));
    profile_add(&self->setup.profile, PHASE_MEASURE, start);
    ErrorRecord *record = &self->course.errors;
    if (current_time(self) < record->foreseen && record->mesh_weight > 0)
        return STATUS_OK;
    add_to_means(self, step);
    record->error_integral += step * squared_error(self, self->estimator.energy.error);
    record->norm_integral += step * self->survey.dissipation;
    return STATUS_OK;
}

Status accuracy_of(Simulation *self, Accuracy *accuracy) {
    TRY(simulation_survey(self));
    const ErrorRecord *record = &self->course.errors;
    const double norm = fmax(record->norm, faded * record->greatest_norm);
    *accuracy = (Accuracy){self->estimator.energy.error, fmax(norm, self->survey.dissipation)};
    if (current_stage(self)->kind != STAGE_TRANSIENT &&
        scales_is_static(current_model(self), current_state(self), current_time(self)))
        accuracy->norm = 0;
    if (record->mesh_weight > 0)
        *accuracy = (Accuracy){self->system->mean_error, norm};
    return STATUS_OK;
}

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

void accuracy_judge(Simulation *self, const Accuracy *accuracy, const char *what) {
    warn_if_coarse(self, sqrt(squared_error(self, accuracy->error) / accuracy->norm),
                   accuracy->error, what);
}

static Status check_mesh(Simulation *self, double done) {
    const ErrorRecord *record = &self->course.errors;
    const bool in_time = current_stage(self)->kind == STAGE_TRANSIENT;
    const bool is_early =
        done < judged_from || current_time(self) < record->foreseen + record->memory;
    if (in_time && done < 1 && is_early)
        return STATUS_OK;
    Accuracy accuracy;
    TRY(accuracy_of(self, &accuracy));
    if (in_time)
        warn_if_coarse(self, sqrt(record->error_integral / record->norm_integral), accuracy.error,
                       "this flow");
    else
        accuracy_judge(self, &accuracy, "this flow");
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
                "that corner, to about twice the slip length",
                end->at.x, end->at.y);
}

Status accuracy_check(Simulation *self, double done) {
    if (current_stage(self)->kind == STAGE_TRANSIENT)
        check_inlets(self);
    check_contact_lines(self);
    check_volumes(self);
    return check_mesh(self, done);
}
