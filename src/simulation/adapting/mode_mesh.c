#include "simulation/adapting/mode_mesh.h"

#include "simulation/adapting/adaptation.h"
#include "simulation/adapting/remeshing.h"
#include "simulation/adapting/wall_rules.h"
#include "simulation/checks/doubts.h"
#include "simulation/stages/steady.h"

#include <string.h>

enum { MAX_MESHES = 3 };

/* An eigenvalue errs by the square of its mode's error, so the mode may err this many times as much
 * as a steady flow. */
static const double mode_allowance = 3;

/* A mode has no size of its own. At this many capillary speeds, none of it passes for noise. */
static const double loudness = 1e3;
static const double rounding = 1e-9;

/* At rest, all of them. In a flow the others are waves that it carries along, too fine for any mesh
 * and of no consequence. A flow with an outlet carries off the leading one too, which is large
 * there but has its eigenvalue set where the flow has its shear, and the mesh already follows that.
 */
static int count_modes_to_fit(const Simulation *self, const Modes *modes) {
    const Model *model = current_model(self);
    const Scales scales = current_scales(self);
    if (scales.speed <= rounding * scales.drive ||
        scales_is_static(model, current_state(self), current_time(self)))
        return modes->outcome.found;
    for (int k = 0; k < self->spec->layout.boundary_count; k++)
        if (boundary_is_open(model->problem, &model->mesh->layout, k))
            return 0;
    return modes->outcome.found > 0;
}

/* Add the errors of a mode's real or imaginary part, and the square of its norm. */
static Status add_part(Simulation *self, const double *part, double *error, double *norm) {
    System *system = self->system;
    const Model *model = &system->model;
    const double capillary = current_scales(self).capillary;
    memset(system->trial, 0, (size_t)model->dof_count * sizeof *system->trial);
    system_advance(system, capillary > 0 ? loudness * capillary : 1, part, system->trial);
    memcpy(model_position(model, system->trial), model_position(model, current_state(self)),
           (size_t)model->mesh->node_count * sizeof(Vec2));
    TRY(simulation_estimate_state(self, system->trial, current_time(self)));
    for (int cell = 0; cell < model->mesh->cell_count; cell++)
        error[cell] += self->estimator.energy.error[cell];
    *norm += self->estimate.dissipation;
    return STATUS_OK;
}

/* Only an oscillation has thin layers, and is ruled by inertia. */
static void set_frequency(Simulation *self, double frequency) {
    self->run.errors.memory = frequency > 0 ? 1 / frequency : 0;
    self->estimated = false;
}

/* Its errors are relative: the norm is 1. */
static Status measure_mode(Simulation *self, const Eigenpair *mode, double *error) {
    const int count = self->system->mesh->cell_count;
    double norm = 0;
    memset(error, 0, (size_t)count * sizeof *error);
    set_frequency(self, mode->frequency);
    TRY(add_part(self, mode->real, error, &norm));
    if (mode->frequency > 0)
        TRY(add_part(self, mode->imaginary, error, &norm));
    for (int cell = 0; cell < count; cell++)
        error[cell] = norm > 0 ? error[cell] / norm : 0;
    return STATUS_OK;
}

typedef struct {
    double *steady, *all; /* relative errors: of the state, and the largest of it and its modes */
    double *worst;        /* of the mode with the most, which is this one: */
    int worst_mode;
    double frequency; /* the highest */
} ModeErrors;

static Status measure(Simulation *self, Arena *arena, const Modes *modes, ModeErrors *errors) {
    const int count = self->system->mesh->cell_count, fitted = count_modes_to_fit(self, modes);
    double *own = NEW(arena, double, count);
    *errors = (ModeErrors){NEW(arena, double, count), NEW(arena, double, count),
                           NEW(arena, double, count), 0, 0};
    if (arena->failed)
        return FAIL_MEMORY(&self->error);
    Accuracy steady;
    TRY(accuracy_of(self, &steady));
    for (int cell = 0; cell < count && steady.norm > 0; cell++)
        errors->all[cell] = errors->steady[cell] = steady.error[cell] / steady.norm;
    for (int k = 0; k < fitted; k++) {
        TRY(measure_mode(self, &modes->pairs[k], own));
        errors->frequency = fmax(errors->frequency, modes->pairs[k].frequency);
        for (int cell = 0; cell < count; cell++)
            errors->all[cell] =
                fmax(errors->all[cell], own[cell] / (mode_allowance * mode_allowance));
        if (accuracy_squared_error(self, own) > accuracy_squared_error(self, errors->worst)) {
            memcpy(errors->worst, own, (size_t)count * sizeof *own);
            errors->worst_mode = k;
        }
    }
    return STATUS_OK;
}

/* STATUS_RETRY if there is no more to do. Layers come first, and may be all that it takes. */
static Status refine(Simulation *self, Arena *arena, const Modes *modes, int mesh) {
    ModeErrors errors;
    TRY(measure(self, arena, modes, &errors));
    set_frequency(self, errors.frequency);
    const Accuracy all = {errors.all, 1}, steady = {errors.steady, 1};
    if (mesh < MAX_MESHES && adaptation_is_automatic(self) &&
        (adaptation_is_needed(self, &all) || wall_rules_are_unmet(self))) {
        MeshRules rules;
        const bool layers_first = mesh == 0 && wall_rules_add(arena, self, &rules);
        const Status status = remesh_for(self, layers_first ? &steady : &all, false);
        if (status != STATUS_RETRY)
            return status;
    }
    doubts_check_errors(self, &(Accuracy){errors.worst, 1},
                        errors.worst_mode == 0 ? "the leading mode"
                                               : "a mode after the leading one");
    return STATUS_RETRY;
}

Status mode_mesh_fit(Simulation *self, Arena *arena, Modes *modes) {
    for (int mesh = 0; count_modes_to_fit(self, modes) > 0; mesh++) {
        self->fits_modes = true;
        const Status status = refine(self, arena, modes, mesh);
        self->fits_modes = false;
        set_frequency(self, 0);
        if (status != STATUS_OK)
            return status == STATUS_RETRY ? STATUS_OK : status;
        TRY(steady_solve(self));
        TRY(modes_find(self, modes->wanted, arena, modes));
    }
    return STATUS_OK;
}
