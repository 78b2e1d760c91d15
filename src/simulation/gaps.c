#include "simulation/gaps.h"

#include "mesh/contact.h"

static Status test_gap(Simulation *self, const double *state, double reach, Status failure) {
    System *system = self->system;
    if (!system_moves(system))
        return STATUS_OK;
    const Vec2 *x = model_position(&system->model, state);
    Contact contact;
    const double start = wall_seconds();
    TRY(mesh_closest_contact(system->mesh, x, &self->spec->rules, &contact, &self->error));
    profile_add(&self->setup.profile, PHASE_MOTION, start);
    if (!(contact.gap < reach * contact.touch_gap))
        return STATUS_OK;
    const char *const *names = system->mesh->layout.boundary_names;
    const bool itself = contact.other == contact.surface;
    system->has_trouble = true;
    system->trouble = contact.at;
    return FAIL(
        &self->error, failure,
        "the surface '%s' touches %s%s%s at (%g, %g) at t = %g; menisk does not model break-up, "
        "merging or the making of contact lines, so the run ends here",
        names[contact.surface], itself ? "" : "'",
        itself ? "itself" : (contact.other == NONE ? "a border" : names[contact.other]),
        itself ? "" : "'", contact.at.x, contact.at.y, current_time(self));
}

Status check_crossing(Simulation *self, const double *state) {
    return test_gap(self, state, 0.1, STATUS_RETRY);
}

Status check_contact(Simulation *self, double reach) {
    return test_gap(self, current_state(self), reach, STATUS_FAILED);
}
