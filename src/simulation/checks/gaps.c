#include "simulation/checks/gaps.h"

#include "mesh/contact.h"
#include "physics/walls.h"
#include "simulation/checks/diagnosis.h"

#include <stdio.h>

/* Clearances. A state is refused well within that at which the run stops, so that steps reach it.
 */
static const double touching = 1, crossing = 0.1;

/* A body has vanished at this share of the width that it was drawn with. One wider than a share of
 * the domain has not, which spares measuring the drawing. */
static const double vanished_width = 0.01, small_width = 0.1;

static Status find_contact(const System *system, const Surroundings *around, const double *state,
                           Contact *contact, Error *error) {
    *contact = (Contact){.gap = INFINITY, .touch_gap = 1};
    if (!system_moves(system))
        return STATUS_OK;
    const Model *model = &system->model;
    const double start = wall_seconds();
    Arena arena = {0};
    Extension *extensions = NEW(&arena, Extension, 2 * model->surfaces.end_count);
    if (arena.failed)
        return FAIL_MEMORY(error);
    int count = walls_find_extensions(model, &around->drawing->layout, extensions);
    count += walls_find_passing_lines(model, &around->drawing->layout, state, extensions + count);
    const Status status = mesh_closest_contact(model->mesh, model_position(model, state),
                                               around->rules, extensions, count, contact, error);
    arena_release(&arena);
    profile_add(&system->setup->profile, PHASE_MOTION, start);
    return status;
}

static void report(System *system, const Contact *contact, bool in_time, Error *error) {
    const char *const *names = system->mesh->layout.boundary_names;
    const bool itself = contact->other == contact->surface;
    system->has_trouble = true;
    system->trouble = contact->at;
    char when[40] = "";
    if (in_time)
        (void)snprintf(when, sizeof when, " at t = %g", newest_time(system));
    const char *other = contact->other == NONE ? "a border" : names[contact->other];
    const char *quote = itself || contact->other == NONE ? "" : "'";
    const char *wall = contact->surface == NONE ? "border" : names[contact->surface];
    if (contact->kind == CONTACT_WALL_VANISHES) {
        error_set_at(error, &system->setup->drawing.domain->source,
                     "the wall '%s' shrinks to nothing at (%g, %g)%s, and the corners of a domain "
                     "cannot change, so the run ends here; stop the walls or the stage before that",
                     wall, contact->at.x + 0, contact->at.y + 0, when);
        return;
    }
    if (contact->kind == CONTACT_OF_WALL) {
        error_set_at(
            error, &system->setup->drawing.domain->source,
            "the wall '%s' meets %s%s%s at (%g, %g)%s; walls cannot touch or cross, so the "
            "run ends here; stop their motion or the stage before that",
            wall, quote, itself ? "itself" : other, quote, contact->at.x, contact->at.y, when);
        return;
    }
    error_set(error,
              "the surface '%s' touches %s%s%s at (%g, %g)%s; menisk does not model break-up, "
              "merging or the making of contact lines, so the run ends here",
              names[contact->surface], quote, itself ? "itself" : other, quote, contact->at.x,
              contact->at.y, when);
    diagnose_contact(system, contact, error);
}

Status check_crossing(System *system, const Surroundings *around, bool *clear, Error *error) {
    Contact contact;
    TRY(find_contact(system, around, system->trial, &contact, error));
    if (clear)
        *clear = !(contact_clearance(&contact) < touching);
    if (!(contact_clearance(&contact) < crossing))
        return STATUS_OK;
    report(system, &contact, around->in_time, error);
    return STATUS_RETRY;
}

Status check_vanishing(System *system, const Drawing *drawing, Error *error) {
    if (!system_moves(system))
        return STATUS_OK;
    const Model *model = &system->model;
    const int dimensions = model->problem->axisymmetric ? 3 : 2;
    const Moments *moments = model_measure(model, newest_state(system));
    for (int b = 0; b < model->bodies.count; b++) {
        const Body *body = &model->bodies.body[b];
        if (!body->has_surface || body->volume_condition || body->gas ||
            moments[b].volume > pow(small_width * model->length, dimensions) ||
            moments[b].volume > pow(vanished_width, dimensions) * drawing_volume(drawing, model, b))
            continue;
        system->has_trouble = true;
        system->trouble = vec_scale(1 / moments[b].volume, moments[b].first);
        return FAIL(
            error, STATUS_FAILED, "'%s' vanishes at (%g, %g) at t = %g, so the run ends here",
            body_name(model, b), system->trouble.x + 0, system->trouble.y + 0, newest_time(system));
    }
    return STATUS_OK;
}

Status check_contact(System *system, const Surroundings *around, double reach, Error *error) {
    Contact contact;
    TRY(check_vanishing(system, around->drawing, error));
    TRY(find_contact(system, around, newest_state(system), &contact, error));
    if (!(contact_clearance(&contact) < reach * touching))
        return STATUS_OK;
    report(system, &contact, around->in_time, error);
    return STATUS_FAILED;
}
