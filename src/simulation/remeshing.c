#include "simulation/remeshing.h"

#include "adapt/transfer.h"
#include "solve/stepper.h"

enum { DEFAULT_ADAPT_INTERVAL = 5 };

/* The mean area of the triangles that the mesher makes, over the square of the longest edge
 * allowed. */
static const double area_per_size = 0.28;

/* A lack of memory is reported through the simulation's arena, and ends the step. */
bool mesh_needs_renewal(Simulation *self) {
    Arena scratch = {0};
    const Motion *motion = self->system->motion;
    const Vec2 *x = model_position(current_model(self), current_state(self));
    const bool worn = mesh_can_be_remade(self) &&
                      (mesh_is_worn(&scratch, self->system->mesh, x, &self->spec->rules) ||
                       motion->is_outworn(motion, x));
    self->arena.failed |= scratch.failed;
    arena_release(&scratch);
    return worn;
}

static ErrorLimits error_limits(const Simulation *self) {
    const AdaptKeys *keys = &self->spec->adapt;
    const double length = current_model(self)->length, resolution = self->spec->rules.resolution;
    ErrorLimits limits = {keys->max_error, keys->min_error, keys->min_area, keys->max_area};
    if (limits.max_error == 0)
        limits.max_error = fmax(1e-3, 5 * limits.min_error);
    if (limits.min_error == 0)
        limits.min_error = limits.max_error / 5;
    if (limits.max_area == 0)
        limits.max_area = fmax(0.02 * length * length, limits.min_area);
    if (limits.min_area == 0)
        limits.min_area = fmin(1e-7 * length * length, limits.max_area);
    const double square = resolution * resolution;
    return (ErrorLimits){limits.max_error / square, limits.min_error / square,
                         limits.min_area / square, limits.max_area / square};
}

Status mesh_needs_adapting(Simulation *self, bool *needed) {
    *needed = false;
    if (!self->spec->adapt.enabled || !mesh_can_be_remade(self))
        return STATUS_OK;
    TRY(simulation_survey(self));
    const Estimator *estimator = &self->estimator;
    const ErrorLimits limits = error_limits(self);
    const int count = self->system->mesh->cell_count;
    double wanted_count = 0;
    for (int cell = 0; cell < count; cell++) {
        const double split =
            estimator->area[cell] / estimator_wanted_area(estimator, &limits, cell);
        *needed |= split > 1.6;
        wanted_count += split;
    }
    /* The outlines may hold cells smaller than the errors ask, so coarsening is tried only now and
     * then. */
    *needed |= wanted_count < 0.6 * count && self->course.since_adapt >= 4 * DEFAULT_ADAPT_INTERVAL;
    return STATUS_OK;
}

/* NULL unless the case adapts and there is a solution to adapt to. */
static Status find_wanted_sizes(Simulation *self, Arena *arena, double **wanted) {
    *wanted = NULL;
    if (!self->spec->adapt.enabled || (self->course.rows == 0 && !self->system->direct))
        return STATUS_OK;
    TRY(simulation_survey(self));
    const ErrorLimits limits = error_limits(self);
    *wanted = NEW(arena, double, self->system->mesh->cell_count);
    if (!*wanted)
        return FAIL_MEMORY(&self->error);
    for (int cell = 0; cell < self->system->mesh->cell_count; cell++)
        (*wanted)[cell] =
            sqrt(estimator_wanted_area(&self->estimator, &limits, cell) / area_per_size);
    return STATUS_OK;
}

static Status settle(Simulation *self) {
    if (current_stage(self)->kind != STAGE_TRANSIENT || self->course.step == 0)
        return STATUS_OK;
    Status status = STATUS_RETRY;
    if (self->system->history.count == MAX_LEVELS && !self->course.restart)
        status = stepper_settle(self->system, &self->error);
    self->course.restart |= status != STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}

Status remesh(Simulation *self) {
    Arena arena = {0};
    double *wanted = NULL;
    System *fresh = NULL;
    Status status = find_wanted_sizes(self, &arena, &wanted);
    if (status == STATUS_OK)
        status =
            transfer_to_new_mesh(self->system, &self->spec->rules, wanted, &fresh, &self->error);
    arena_release(&arena);
    TRY(status);
    simulation_adopt(self, fresh);
    self->course.remeshes++;
    self->course.since_adapt = 0;
    return settle(self);
}

Status remesh_if_due(Simulation *self) {
    const AdaptKeys *adapt = &self->spec->adapt;
    const int since = self->course.since_adapt;
    bool due =
        mesh_can_be_remade(self) && adapt->enabled && adapt->every > 0 && since >= adapt->every;
    if (adapt->every == 0 && since > 0 && since % DEFAULT_ADAPT_INTERVAL == 0)
        TRY(mesh_needs_adapting(self, &due));
    const bool may_wear =
        system_moves(self->system) || current_stage(self)->kind == STAGE_CONTINUATION;
    const Status status = due || (may_wear && mesh_needs_renewal(self)) ? remesh(self) : STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}
