#include "simulation/adapting/mode_mesh.h"

#include "simulation/adapting/wall_rules.h"
#include "simulation/checks/validity.h"

#include <string.h>

enum { MAX_MESHES = 3 };

/* An eigenvalue errs by the square of its mode's error, so the mode may err this many times as much
 * as a steady flow. */
static const double mode_allowance = 3;

/* A mode has no size of its own. At this many capillary speeds, none of it passes for noise. */
static const double amplitude = 1e3;
static const double rounding = 1e-9;

/* At rest, all of them. In a flow the others are waves that it carries along, too fine for any mesh
 * and of no consequence. A flow with an outlet carries off the leading one too, which is large
 * there but has its eigenvalue set where the flow has its shear, and the mesh already follows that.
 */
static int count_modes_to_fit(const System *system, const Modes *modes) {
    const Model *model = &system->model;
    const Scales scales = newest_scales(system);
    if (scales.speed <= rounding * scales.drive ||
        scales_is_static(model, newest_state(system), newest_time(system)))
        return modes->outcome.found;
    for (int k = 0; k < model->mesh->layout.boundary_count; k++)
        if (boundary_is_open(model->problem, &model->mesh->layout, k))
            return 0;
    return modes->outcome.found > 0;
}

typedef struct {
    double *steady, *all; /* relative errors: of the state, and the largest of it and its modes */
    double *worst;        /* of the mode with the most, which is this one: */
    int worst_mode;
    double frequency;    /* the highest */
    double *own, *state; /* the errors of the mode in hand, and a part of it as a state */
} ModeErrors;

/* Only an oscillation has thin layers, and is ruled by inertia. */
static double time_scale_of(double frequency) {
    return frequency > 0 ? 1 / frequency : 0;
}

/* Its errors are those of its real and imaginary parts, and are relative: the norm is 1. */
static Status measure_mode(ErrorControl *control, System *system, const Eigenpair *mode,
                           ModeErrors *errors, Error *error) {
    const int count = system->mesh->cell_count;
    const double capillary = newest_scales(system).capillary;
    const bool is_flow = system->model.problem->scalar_count == 0 || mode_is_flow(system, mode);
    double norm = 0;
    memset(errors->own, 0, (size_t)count * sizeof *errors->own);
    for (int part = 0; part < (mode->frequency > 0 ? 2 : 1); part++) {
        mode_to_state(system,
                      !is_flow        ? amplitude * amplitude
                      : capillary > 0 ? amplitude * capillary
                                      : 1,
                      part ? mode->imaginary : mode->real, errors->state, NULL);
        TRY(accuracy_estimate_state(control, system, errors->state, newest_time(system),
                                    time_scale_of(mode->frequency), error));
        for (int cell = 0; cell < count; cell++)
            errors->own[cell] +=
                is_flow ? control->estimator.energy.error[cell]
                        : control->estimate.dissipation * control->estimator.scalar_error[cell];
        norm += control->estimate.dissipation;
    }
    for (int cell = 0; cell < count; cell++)
        errors->own[cell] = norm > 0 ? errors->own[cell] / norm : 0;
    return STATUS_OK;
}

static Status measure(ErrorControl *control, System *system, const Eigenpair *modes, int count,
                      ModeErrors *errors, Error *error) {
    const Mesh *mesh = system->mesh;
    TRY(accuracy_estimate(control, system, error));
    const Accuracy steady = accuracy_of(control, system, false);
    for (int cell = 0; cell < mesh->cell_count && steady.norm > 0; cell++)
        errors->all[cell] = errors->steady[cell] = steady.error[cell] / steady.norm;
    for (int k = 0; k < count; k++) {
        TRY(measure_mode(control, system, &modes[k], errors, error));
        errors->frequency = fmax(errors->frequency, modes[k].frequency);
        for (int cell = 0; cell < mesh->cell_count; cell++)
            errors->all[cell] =
                fmax(errors->all[cell], errors->own[cell] / (mode_allowance * mode_allowance));
        if (accuracy_squared_error(mesh, errors->own) >
            accuracy_squared_error(mesh, errors->worst)) {
            memcpy(errors->worst, errors->own, (size_t)mesh->cell_count * sizeof *errors->own);
            errors->worst_mode = k;
        }
    }
    return STATUS_OK;
}

/* STATUS_RETRY if the mesh stays. Layers come first, and may be all that it takes. */
static Status refine(const Remesher *remesher, const Adaptation *adaptation, Arena *arena,
                     const ModeErrors *errors, int earlier) {
    if (earlier >= MAX_MESHES || !adaptation_is_automatic(adaptation))
        return STATUS_RETRY;
    const Accuracy all = {errors->all, 1}, steady = {errors->steady, 1};
    bool needed = adaptation_is_needed(adaptation, &all);
    if (!needed)
        TRY(wall_rules_are_unmet(adaptation, &needed, remesher->error));
    if (!needed)
        return STATUS_RETRY;
    MeshRules rules;
    const bool layers_first = earlier == 0 && wall_rules_add(arena, adaptation, &rules);
    if (arena->failed)
        return FAIL_MEMORY(remesher->error);
    return remesh_for(remesher, adaptation, layers_first ? &steady : &all, false, REMESH_MODES);
}

static Status refine_or_warn(const Remesher *remesher, Arena *arena, const Modes *modes,
                             int earlier, Warnings *warnings) {
    System *system = *remesher->system;
    const int cells = system->mesh->cell_count, fitted = count_modes_to_fit(system, modes);
    if (fitted == 0)
        return STATUS_RETRY;
    ModeErrors errors = {.steady = NEW(arena, double, cells),
                         .all = NEW(arena, double, cells),
                         .worst = NEW(arena, double, cells),
                         .own = NEW(arena, double, cells),
                         .state = NEW(arena, double, system->model.dof_count)};
    if (arena->failed)
        return FAIL_MEMORY(remesher->error);
    TRY(measure(remesher->control, system, modes->pairs, fitted, &errors, remesher->error));
    Adaptation adaptation = remesher_adaptation(remesher);
    adaptation.purpose = MESH_FOR_MODES;
    adaptation.time_scale = time_scale_of(errors.frequency);
    const Status status = refine(remesher, &adaptation, arena, &errors, earlier);
    if (status == STATUS_RETRY)
        validity_check_errors(
            &adaptation, &(Accuracy){errors.worst, 1},
            errors.worst_mode == 0 ? "the leading mode" : "a mode after the leading one", warnings);
    return status;
}

Status mode_mesh_refine(const Remesher *remesher, const Modes *modes, int earlier,
                        Warnings *warnings, bool *refined) {
    Arena arena = {0};
    const Status status = refine_or_warn(remesher, &arena, modes, earlier, warnings);
    arena_release(&arena);
    *refined = status == STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}
