#include "simulation/gaps.h"

#include "mesh/contact.h"
#include "simulation/drawing.h"

#include <stdio.h>

static Status test_gap(Simulation *self, const double *state, double reach, Status failure) {
    System *system = self->system;
    if (!system_moves(system))
        return STATUS_OK;
    Contact contact;
    const double start = wall_seconds();
    TRY(mesh_closest_contact(system->mesh, model_position(&system->model, state),
                             &self->spec->rules, &contact, &self->error));
    profile_add(&self->setup.profile, PHASE_MOTION, start);
    if (!(contact.gap < reach * contact.touch_gap))
        return STATUS_OK;
    const char *const *names = system->mesh->layout.boundary_names;
    const bool itself = contact.other == contact.surface;
    system->has_trouble = true;
    system->trouble = contact.at;
    char when[40] = "";
    if (current_stage(self)->kind == STAGE_TRANSIENT)
        (void)snprintf(when, sizeof when, " at t = %g", current_time(self));
    const char *other = contact.other == NONE ? "a border" : names[contact.other];
    const char *quote = itself || contact.other == NONE ? "" : "'";
    return FAIL(&self->error, failure,
                "the surface '%s' touches %s%s%s at (%g, %g)%s; menisk does not model break-up, "
                "merging or the making of contact lines, so the run ends here",
                names[contact.surface], quote, itself ? "itself" : other, quote, contact.at.x,
                contact.at.y, when);
}

Status check_crossing(Simulation *self, const double *state) {
    return test_gap(self, state, 0.1, STATUS_RETRY);
}

/* A body has vanished when it is a hundredth as wide as it was drawn. */
static Status check_vanishing(Simulation *self) {
    const Model *model = current_model(self);
    const int dimensions = model->problem->axisymmetric ? 3 : 2;
    const Moments *moments = model_measure(model, current_state(self));
    for (int b = 0; b < model->bodies.count; b++) {
        const Body *body = &model->bodies.body[b];
        if (!body->has_surface || body->holder ||
            moments[b].volume > pow(0.1 * model->length, dimensions) ||
            moments[b].volume > pow(0.01, dimensions) * drawing_volume(self, b))
            continue;
        self->system->has_trouble = true;
        self->system->trouble = vec_scale(1 / moments[b].volume, moments[b].first);
        return FAIL(&self->error, STATUS_FAILED,
                    "'%s' vanishes at (%g, %g) at t = %g, so the run ends here",
                    body_name(model, b), self->system->trouble.x + 0, self->system->trouble.y,
                    current_time(self));
    }
    return STATUS_OK;
}

Status check_contact(Simulation *self, double reach) {
    if (system_moves(self->system))
        TRY(check_vanishing(self));
    return test_gap(self, current_state(self), reach, STATUS_FAILED);
}
