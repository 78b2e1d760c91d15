#include "simulation/adapting/accuracy.h"

#include "physics/scales.h"
#include "simulation/stages/plan.h"

/* A flow that has died down to this share of its greatest dissipation is no longer followed. */
static const double faded = 1e-4;

void accuracy_set_memory(Simulation *self, const double *state) {
    const Plan plan = plan_of(self);
    const Scales scales = scales_of(current_model(self), state, current_time(self));
    self->run.errors.memory = plan_time_unit(&plan, current_model(self), &scales);
}

double accuracy_squared_error(const Simulation *self, const double *error) {
    double sum = 0;
    for (int cell = 0; cell < self->system->mesh->cell_count; cell++)
        sum += error[cell];
    return sum;
}

/* Running means, in which the past fades at the rate 1/memory. */
static void add_to_means(Simulation *self, double step) {
    ErrorRecord *record = &self->run.errors;
    const double kept = exp(-step / record->memory);
    record->mesh_weight = kept * record->mesh_weight + step;
    record->stage_weight = kept * record->stage_weight + step;
    double *mean = self->system->mean_error;
    for (int cell = 0; cell < self->system->mesh->cell_count; cell++)
        mean[cell] +=
            step / record->mesh_weight * (self->estimator.energy.error[cell] - mean[cell]);
    record->norm += step / record->stage_weight * (self->estimate.dissipation - record->norm);
    record->greatest_norm = fmax(record->greatest_norm, record->norm);
}

void accuracy_foresee(Simulation *self, double step) {
    self->run.errors.mesh_weight = self->run.errors.stage_weight = 0;
    add_to_means(self, step);
}

Status accuracy_record(Simulation *self, double step) {
    const double start = wall_seconds();
    accuracy_set_memory(self, current_state(self));
    TRY(simulation_estimate(self));
    profile_add(&self->setup.profile, PHASE_MEASURE, start);
    ErrorRecord *record = &self->run.errors;
    if (current_time(self) < record->foreseen && record->mesh_weight > 0)
        return STATUS_OK;
    add_to_means(self, step);
    record->error_integral += step * accuracy_squared_error(self, self->estimator.energy.error);
    record->norm_integral += step * self->estimate.dissipation;
    return STATUS_OK;
}

Status accuracy_of(Simulation *self, Accuracy *accuracy) {
    TRY(simulation_estimate(self));
    const ErrorRecord *record = &self->run.errors;
    const double norm = fmax(record->norm, faded * record->greatest_norm);
    *accuracy = (Accuracy){self->estimator.energy.error, fmax(norm, self->estimate.dissipation)};
    if (current_stage(self)->kind != STAGE_TRANSIENT &&
        scales_is_static(current_model(self), current_state(self), current_time(self)))
        accuracy->norm = 0;
    if (record->mesh_weight > 0)
        *accuracy = (Accuracy){self->system->mean_error, norm};
    return STATUS_OK;
}
