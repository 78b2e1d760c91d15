#include "simulation/adapting/accuracy.h"

/* A flow that has died down to this share of its greatest dissipation is no longer followed. */
static const double faded = 1e-4;

double accuracy_pace(const Problem *problem, double time_scale) {
    return time_scale > 0 ? expr_value(problem->strouhal) / time_scale : 0;
}

/* A scalar's errors are relative, and count even once the flow has died down, or if there is none.
 */
static void count_scalars(ErrorControl *control, const Model *model, bool at_rest) {
    const double flow = fmax(control->estimate.dissipation, faded * control->record.greatest_norm);
    const double norm = control->estimate.dissipation = flow > 0 ? flow : 1;
    double *error = control->estimator.energy.error;
    for (int cell = 0; cell < model->mesh->cell_count; cell++)
        error[cell] = (at_rest ? 0 : error[cell]) + norm * control->estimator.scalar_error[cell];
}

/* A linear pressure cannot quite balance a buoyancy that varies, and so stirs fluid at rest. Such a
 * current is mostly error on any mesh, and is below this share of the speed that viscosity would
 * leave to the pressure. */
static const double spurious_buoyant_share = 1e-4, spurious_error = 0.25;

static bool is_stirred_by_buoyancy(const ErrorControl *control, const Model *model,
                                   const double *state, double t) {
    if (!problem_is_buoyant(model->problem))
        return false;
    const Scales scales = scales_of(model, state, t);
    return scales.speed * scales.viscosity <
               spurious_buoyant_share * scales.pressure * model->length &&
           accuracy_squared_error(model->mesh, control->estimator.energy.error) >
               spurious_error * spurious_error * control->estimate.dissipation;
}

Status accuracy_estimate_state(ErrorControl *control, System *system, const double *state, double t,
                               double time_scale, Error *error) {
    const Model *model = &system->model;
    if (!control->estimator.patches)
        control->estimator = estimator_make(&system->arena, model);
    if (system->arena.failed)
        return FAIL_MEMORY(error);
    control->estimator.first_span = system->setup->first_span;
    control->estimate = estimator_run(&control->estimator, model, state, t,
                                      accuracy_pace(model->problem, time_scale));
    if (model->problem->scalar_count > 0)
        count_scalars(control, model,
                      state == newest_state(system) &&
                          ((time_scale == 0 && scales_is_static(model, state, t)) ||
                           is_stirred_by_buoyancy(control, model, state, t)));
    control->estimated = state == newest_state(system);
    return STATUS_OK;
}

Status accuracy_estimate(ErrorControl *control, System *system, Error *error) {
    if (control->estimated)
        return STATUS_OK;
    return accuracy_estimate_state(control, system, newest_state(system), newest_time(system),
                                   control->record.memory, error);
}

void accuracy_set_memory(ErrorRecord *record, const Plan *plan, const System *system,
                         const double *state) {
    const Scales scales = scales_of(&system->model, state, newest_time(system));
    record->memory = plan_time_unit(plan, &system->model, &scales);
}

double accuracy_squared_error(const Mesh *mesh, const double *error) {
    double sum = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        sum += error[cell];
    return sum;
}

/* Running means, in which the past fades at the rate 1/memory. */
static void add_to_means(ErrorControl *control, System *system, double step) {
    ErrorRecord *record = &control->record;
    const double kept = exp(-step / record->memory);
    record->mesh_weight = kept * record->mesh_weight + step;
    record->stage_weight = kept * record->stage_weight + step;
    double *mean = system->mean_error;
    for (int cell = 0; cell < system->mesh->cell_count; cell++)
        mean[cell] +=
            step / record->mesh_weight * (control->estimator.energy.error[cell] - mean[cell]);
    record->norm += step / record->stage_weight * (control->estimate.dissipation - record->norm);
    record->greatest_norm = fmax(record->greatest_norm, record->norm);
}

void accuracy_foresee(ErrorControl *control, System *system, double step) {
    control->record.mesh_weight = control->record.stage_weight = 0;
    add_to_means(control, system, step);
}

Status accuracy_record(ErrorControl *control, System *system, const Plan *plan, double step,
                       Error *error) {
    const double start = wall_seconds();
    accuracy_set_memory(&control->record, plan, system, newest_state(system));
    TRY(accuracy_estimate(control, system, error));
    profile_add(&system->setup->profile, PHASE_MEASURE, start);
    ErrorRecord *record = &control->record;
    if (newest_time(system) < record->foreseen && record->mesh_weight > 0)
        return STATUS_OK;
    add_to_means(control, system, step);
    record->error_integral +=
        step * accuracy_squared_error(system->mesh, control->estimator.energy.error);
    record->norm_integral += step * control->estimate.dissipation;
    return STATUS_OK;
}

Accuracy accuracy_of(const ErrorControl *control, const System *system, bool in_time) {
    const ErrorRecord *record = &control->record;
    const double norm = fmax(record->norm, faded * record->greatest_norm);
    if (record->mesh_weight > 0)
        return (Accuracy){system->mean_error, norm};
    const bool at_rest =
        !in_time && system->model.problem->scalar_count == 0 &&
        scales_is_static(&system->model, newest_state(system), newest_time(system));
    return (Accuracy){control->estimator.energy.error,
                      at_rest ? 0 : fmax(norm, control->estimate.dissipation)};
}
