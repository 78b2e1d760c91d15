#include "simulation/mode_mesh.h"

#include "simulation/adaptation.h"
#include "simulation/remeshing.h"
#include "simulation/steady.h"
#include "simulation/wall_rules.h"

#include <string.h>

enum { MAX_MESHES = 4 };

/* An eigenvalue errs by the square of its mode's error, so the mode may err this many times as much
 * as a steady flow. */
static const double mode_allowance = 3;

/* A mode has no size of its own. At this many capillary speeds, none of it passes for noise. */
static const double loudness = 1e3;

/* A flow carries its modes off to an outlet, where they are large but do not set the eigenvalue.
 * That is set where the flow itself has its shear, which the mesh already follows. */
static bool passes_through(const Simulation *self) {
    const Problem *problem = &self->spec->problem;
    const Scales scales = scales_of(current_model(self), current_state(self), current_time(self));
    bool open = false;
    for (int k = 0; k < self->spec->layout.boundary_count; k++)
        open |= condition_is_open(&problem->conditions[k]);
    return open && scales.speed > 0 &&
           !scales_is_static(current_model(self), current_state(self), current_time(self));
}

/* Add the errors of a mode's real or imaginary part, and the square of its norm. */
static Status add_part(Simulation *self, const double *part, double *error, double *norm) {
    System *system = self->system;
    const Model *model = &system->model;
    const double capillary = scales_of(model, current_state(self), current_time(self)).capillary;
    memset(system->trial, 0, (size_t)model->slot_count * sizeof *system->trial);
    system_advance(system, capillary > 0 ? loudness * capillary : 1, part, system->trial);
    memcpy(model_position(model, system->trial), model_position(model, current_state(self)),
           (size_t)model->mesh->node_count * sizeof(Vec2));
    TRY(simulation_survey_state(self, system->trial, current_time(self)));
    for (int cell = 0; cell < model->mesh->cell_count; cell++)
        error[cell] += self->estimator.energy.error[cell];
    *norm += self->survey.dissipation;
    return STATUS_OK;
}

/* The errors of the mode alone, and with those of the steady flow. */
static Status measure(Simulation *self, Arena *arena, const Eigenpair *mode, Accuracy *own,
                      Accuracy *both) {
    const int count = self->system->mesh->cell_count;
    double *error = NEW(arena, double, count), *sum = NEW(arena, double, count), norm = 0;
    if (arena->failed)
        return FAIL_MEMORY(&self->error);
    Accuracy steady;
    TRY(accuracy_of(self, &steady));
    for (int cell = 0; cell < count && steady.norm > 0; cell++)
        sum[cell] = steady.error[cell] / steady.norm;
    /* Only an oscillation has thin layers, and is ruled by inertia. */
    self->course.errors.memory = mode->frequency > 0 ? 1 / mode->frequency : 0;
    TRY(add_part(self, mode->real, error, &norm));
    if (mode->frequency > 0)
        TRY(add_part(self, mode->imaginary, error, &norm));
    for (int cell = 0; cell < count && norm > 0; cell++)
        sum[cell] += error[cell] / (mode_allowance * mode_allowance * norm);
    *own = (Accuracy){error, norm};
    *both = (Accuracy){sum, 1};
    return STATUS_OK;
}

/* STATUS_RETRY if there is no more to do. Layers come first, and may be all that it takes. */
static Status refine(Simulation *self, Arena *arena, const Eigenpair *mode, int mesh) {
    Accuracy own, both;
    TRY(measure(self, arena, mode, &own, &both));
    if (mesh < MAX_MESHES && adaptation_is_automatic(self) && adaptation_is_needed(self, &both)) {
        MeshRules rules;
        Accuracy steady;
        const bool layers_first = mesh == 0 && wall_rules_add(arena, self, &rules);
        TRY(accuracy_of(self, &steady));
        const Status status = remesh_for(self, layers_first ? &steady : &both, false);
        if (status != STATUS_RETRY)
            return status;
    }
    accuracy_judge(self, &own, "the leading mode");
    return STATUS_RETRY;
}

Status mode_mesh_fit(Simulation *self, Arena *arena, Eigenpair mode, bool *changed) {
    *changed = false;
    Status status = passes_through(self) ? STATUS_RETRY : STATUS_OK;
    for (int mesh = 0; status == STATUS_OK; mesh++) {
        status = refine(self, arena, &mode, mesh);
        self->course.errors.memory = 0;
        self->surveyed = false;
        if (status != STATUS_OK)
            break;
        *changed = true;
        TRY(steady_solve(self));
        status = modes_follow(self, arena, &mode);
    }
    return status == STATUS_RETRY ? STATUS_OK : status;
}
