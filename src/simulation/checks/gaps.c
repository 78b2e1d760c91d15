#include "simulation/checks/gaps.h"

#include "mesh/contact.h"
#include "physics/walls.h"
#include "simulation/checks/diagnosis.h"
#include "simulation/drawing.h"

#include <stdio.h>

/* Clearances. A state is refused well within that at which the run stops, so that steps reach it.
 */
static const double touching = 1, crossing = 0.1;

static Status find_contact(Simulation *self, const double *state, Contact *contact) {
    const Model *model = current_model(self);
    const double start = wall_seconds();
    Arena arena = {0};
    Extension *extensions = NEW(&arena, Extension, model->surfaces.end_count);
    const Status status =
        arena.failed
            ? FAIL_MEMORY(&self->error)
            : mesh_closest_contact(
                  model->mesh, model_position(model, state), &self->spec->rules, extensions,
                  walls_find_extensions(model, &self->drawing, extensions), contact, &self->error);
    arena_release(&arena);
    profile_add(&self->setup.profile, PHASE_MOTION, start);
    return status;
}

static Status report(Simulation *self, const Contact *contact, Status failure) {
    System *system = self->system;
    const char *const *names = system->mesh->layout.boundary_names;
    const bool itself = contact->other == contact->surface;
    system->has_trouble = true;
    system->trouble = contact->at;
    char when[40] = "";
    if (current_stage(self)->kind == STAGE_TRANSIENT)
        (void)snprintf(when, sizeof when, " at t = %g", current_time(self));
    const char *other = contact->other == NONE ? "a border" : names[contact->other];
    const char *quote = itself || contact->other == NONE ? "" : "'";
    error_set(&self->error,
              "the surface '%s' touches %s%s%s at (%g, %g)%s; menisk does not model break-up, "
              "merging or the making of contact lines, so the run ends here",
              names[contact->surface], quote, itself ? "itself" : other, quote, contact->at.x,
              contact->at.y, when);
    diagnose_contact(self, contact);
    return failure;
}

static Status test_gap(Simulation *self, const double *state, double reach, Status failure,
                       bool *clear) {
    Contact contact = {.gap = INFINITY, .touch_gap = 1};
    if (system_moves(self->system))
        TRY(find_contact(self, state, &contact));
    *clear = !(contact_clearance(&contact) < touching);
    return contact_clearance(&contact) < reach ? report(self, &contact, failure) : STATUS_OK;
}

Status check_trial(Simulation *self, const double *state, bool *clear) {
    return test_gap(self, state, crossing, STATUS_RETRY, clear);
}

Status check_crossing(Simulation *self, const double *state) {
    bool clear = false;
    return check_trial(self, state, &clear);
}

/* A body has vanished when it is a hundredth as wide as it was drawn. */
Status check_vanishing(Simulation *self) {
    if (!system_moves(self->system))
        return STATUS_OK;
    const Model *model = current_model(self);
    const int dimensions = model->problem->axisymmetric ? 3 : 2;
    const Moments *moments = model_measure(model, current_state(self));
    for (int b = 0; b < model->bodies.count; b++) {
        const Body *body = &model->bodies.body[b];
        if (!body->has_surface || body->volume_condition ||
            moments[b].volume > pow(0.1 * model->length, dimensions) ||
            moments[b].volume > pow(0.01, dimensions) * drawing_volume(self, b))
            continue;
        self->system->has_trouble = true;
        self->system->trouble = vec_scale(1 / moments[b].volume, moments[b].first);
        return FAIL(&self->error, STATUS_FAILED,
                    "'%s' vanishes at (%g, %g) at t = %g, so the run ends here",
                    body_name(model, b), self->system->trouble.x + 0, self->system->trouble.y + 0,
                    current_time(self));
    }
    return STATUS_OK;
}

Status check_contact(Simulation *self, double reach) {
    bool clear = false;
    TRY(check_vanishing(self));
    return test_gap(self, current_state(self), reach * touching, STATUS_FAILED, &clear);
}
