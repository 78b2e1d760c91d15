/* The steady stage: a search for the state, then for a mesh that resolves it. */
#include "physics/hysteresis.h"
#include "simulation/adapting/corner_events.h"
#include "simulation/checks/diagnosis.h"
#include "simulation/checks/fields.h"
#include "simulation/checks/multipliers.h"
#include "simulation/checks/neumann.h"
#include "simulation/checks/runaway.h"
#include "simulation/checks/wetting.h"
#include "simulation/stages/stage.h"
#include "simulation/stages/steady_strategies.h"

/* Each adaptation may shrink an edge fourfold, so more would only chase a singularity. */
enum { MAX_MESHES = 10 };

static Status explain_failure(System *system, Status status, Error *error) {
    TRY(check_triangles(system, false, error));
    if (check_hysteresis(system, error) != STATUS_OK) {
        error_prefix(error, "there is no steady state");
        return STATUS_FAILED;
    }
    if (body_is_carried(system))
        TRY(check_centroid_multipliers(system, newest_state(system), error));
    if (status == STATUS_RETRY)
        diagnose_failed_steady_solve(system, error);
    error_prefix(error, "found no steady state (try a transient stage, or a continuation "
                        "from an easier case)");
    return status;
}

static Status search_between_corners(Simulation *self) {
    SteadySearch search = {.remesher = simulation_remesher(self),
                           .around = simulation_surroundings(self),
                           .fixes_centroids = self->run.fixes_centroids,
                           .warnings = &self->warnings,
                           .error = &self->error};
    Status status = steady_try_strategies(&search);
    if (status == STATUS_OK)
        status = check_spreading(self->system, &self->error);
    self->system->history.count = 1;
    return status == STATUS_RETRY || status == STATUS_FAILED
               ? explain_failure(self->system, status, &self->error)
               : status;
}

/* A state in which a line has come loose from a corner is the guess for another search. The angles
 * of the first guess mean nothing, so it lets go no line. */
static Status find_steady_state(Simulation *self) {
    const Remesher remesher = simulation_remesher(self);
    CornerEvent event;
    TRY(corner_events_take(&remesher, &self->drawing.layout, false, &event));
    for (int count = 0; count < MAX_CORNER_EVENTS; count++) {
        TRY(search_between_corners(self));
        TRY(corner_events_take(&remesher, &self->drawing.layout, true, &event));
        if (event.end == NONE)
            return STATUS_OK;
    }
    return FAIL(&self->error, STATUS_FAILED,
                "found no steady state: a contact line goes from corner to corner; try a transient "
                "stage");
}

void steady_note_centroids(const Model *model, double *state) {
    const Moments *moments = model_measure(model, state);
    for (int b = 0; b < model->bodies.count; b++) {
        double *centre = body_dofs(model, state, b) + DOF_CENTROID;
        centre[0] = moments[b].first.x / moments[b].volume;
        centre[1] = moments[b].first.y / moments[b].volume;
    }
}

/* A body that would drift from where it is fixed may still have a place of rest nearby. */
static Status release_if_drifting(Simulation *self) {
    if (check_centroid_multipliers(self->system, current_state(self), &self->error) == STATUS_OK)
        return STATUS_OK;
    if (check_hysteresis(self->system, &self->error) != STATUS_OK)
        return explain_failure(self->system, STATUS_FAILED, &self->error);
    const Error cause = self->error;
    self->run.fixes_centroids = false;
    const Status status = find_steady_state(self);
    if (status != STATUS_RETRY && status != STATUS_FAILED)
        return status;
    self->error = cause;
    self->system->has_trouble = false;
    return STATUS_FAILED;
}

/* STATUS_RETRY if the mesh stays. */
static Status improve_mesh(const Remesher *remesher) {
    bool needed = false;
    TRY(remesh_is_needed_for_errors(remesher, &needed));
    if (needed)
        return remesh(remesher, REMESH_ERROR);
    if (system_moves(*remesher->system))
        TRY(remesh_is_needed_for_shape(remesher, &needed));
    return needed ? remesh(remesher, REMESH_DISTORTION) : STATUS_RETRY;
}

Status steady_solve(Simulation *self) {
    const Remesher remesher = simulation_remesher(self);
    const Surroundings around = simulation_surroundings(self);
    self->system->history.count = 1;
    TRY(check_triangles(self->system, true, &self->error));
    TRY(parts_check(&current_model(self)->parts, self->system->mesh, true, &self->error));
    warn_of_lost_momentum(self->system, &self->warnings);
    steady_note_centroids(current_model(self), current_state(self));
    hysteresis_anchor(&self->system->model, current_state(self), current_time(self));
    self->run.fixes_centroids = true;
    for (int mesh = 1;; mesh++) {
        TRY(find_steady_state(self));
        TRY(release_if_drifting(self));
        TRY(check_rigid_body_multipliers(self->system, current_state(self), &self->error));
        TRY(check_field_balances(self->system, &self->error));
        const Status status = mesh < MAX_MESHES ? improve_mesh(&remesher) : STATUS_RETRY;
        if (status == STATUS_RETRY)
            return check_contact(self->system, &around, false, &self->error);
        TRY(status);
    }
}

const StageRunner steady_runner = {steady_solve, NULL};
