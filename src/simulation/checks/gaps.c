#include "simulation/checks/gaps.h"

#include "mesh/contact.h"
#include "physics/bare_walls.h"
#include "physics/evaporation.h"
#include "physics/walls.h"
#include "simulation/adapting/seam_moves.h"
#include "simulation/checks/diagnosis.h"

#include <stdio.h>

/* Clearances. A state is refused well within that at which the run stops, so that steps reach it.
 */
static const double touching = 1, crossing = 0.1;

/* A body has vanished at this share of the width that it was drawn with. One wider than a share of
 * the domain has not, which spares measuring the drawing. */
static const double vanished_width = 0.01, small_width = 0.1;

enum { MAX_REASON = 1000 }; /* characters */

bool topology_may_change(const System *system, const Surroundings *around) {
    return around->in_time && around->rules->thresholds.changes &&
           system->mesh->shape == CELL_TRIANGLE;
}

/* A steady solve does not let a surface leave, so it may pass where an outlet was drawn. */
static Beyond look_beyond(Arena *arena, const Model *model, const Surroundings *around,
                          const double *state) {
    const Drawing *drawing = around->drawing;
    BareWalls bare = bare_walls_find(arena, model, &drawing->layout, drawing->endless,
                                     model_position(model, state));
    Vec2 *lines = NEW(arena, Vec2, model->surfaces.end_count);
    Beyond beyond = {.walls = bare.pieces, .passing_lines = lines};
    if (arena->failed)
        return beyond;
    for (int k = 0; k < bare.count; k++)
        if (around->in_time || !piece_is_opening(model->problem, &bare.pieces[k]))
            bare.pieces[beyond.wall_count++] = bare.pieces[k];
    beyond.line_count = walls_find_passing_lines(model, &drawing->layout, state, lines);
    return beyond;
}

Status find_contact(const System *system, const Surroundings *around, const double *state,
                    Contact *contact, Error *error) {
    *contact = (Contact){.gap = INFINITY, .touch_gap = 1};
    if (!system_moves(system))
        return STATUS_OK;
    const Model *model = &system->model;
    const double start = wall_seconds();
    MeshRules rules = *around->rules;
    rules.thresholds = around->in_time ? rules.thresholds : (Thresholds){0};
    rules.thresholds.changes = topology_may_change(system, around);
    Arena arena = {0};
    const Beyond beyond = look_beyond(&arena, model, around, state);
    const Status status = arena.failed
                              ? FAIL_MEMORY(error)
                              : mesh_closest_contact(model->mesh, model_position(model, state),
                                                     &rules, &beyond, contact, error);
    arena_release(&arena);
    profile_add(&system->setup->profile, PHASE_MOTION, start);
    return status;
}

/* Why a run does not go on through a contact. */
static const char *reason_to_stop(const System *system, const Surroundings *around) {
    if (!around->in_time)
        return "only a transient stage can follow break-up, merging and wetting";
    if (!around->rules->thresholds.changes)
        return "topology.on_contact is stop";
    if (system->mesh->shape != CELL_TRIANGLE)
        return "going on needs a new mesh, which shapes can give but quadrilaterals cannot";
    return "no step brings them closer";
}

static void report(System *system, const Contact *contact, bool in_time, const char *reason,
                   Error *error) {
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
    error_set(error, "the surface '%s' touches %s%s%s at (%g, %g)%s, and the run ends there: %.*s",
              names[contact->surface], quote, itself ? "itself" : other, quote, contact->at.x,
              contact->at.y, when, MAX_REASON, reason);
    diagnose_contact(system, contact, error);
}

Status check_crossing(System *system, const Surroundings *around, bool *clear, Error *error) {
    Contact contact;
    TRY(find_contact(system, around, system->trial, &contact, error));
    if (clear)
        *clear = !(contact_clearance(&contact) < touching);
    if (!(contact_clearance(&contact) < crossing))
        return STATUS_OK;
    report(system, &contact, around->in_time, reason_to_stop(system, around), error);
    return STATUS_RETRY;
}

Status fail_at_contact(System *system, const Surroundings *around, const Contact *contact,
                       Error *error) {
    const Error reason = *error;
    report(system, contact, around->in_time, reason.message, error);
    return STATUS_FAILED;
}

/* A drop has dried at this share of its first width, when all but 0.04% of its life has passed. */
static const double dried_width = 0.02;

/* A part that has broken off is compared with the surfaces as drawn. */
static bool has_dried(const System *system, const Surroundings *around, int b) {
    const Model *model = &system->model;
    const int dimensions = model->problem->axisymmetric ? 3 : 2;
    const double first = system->body_id[b] > around->drawing->body_count
                             ? pow(around->rules->thresholds.scale, dimensions)
                             : drawing_volume(around->drawing, model, b);
    return model->moments[b].volume < pow(dried_width, dimensions) * first;
}

/* A body that a change of topology has made was never drawn. */
static bool has_vanished(const System *system, const Surroundings *around, int b) {
    const Model *model = &system->model;
    const Body *body = &model->bodies.body[b];
    const double volume = model->moments[b].volume, given = around->rules->thresholds.smallest;
    const int dimensions = model->problem->axisymmetric ? 3 : 2;
    if (!body->has_surface || body_volume_is_given(body) || body->gas)
        return false;
    if (given > 0 && around->in_time)
        return volume < given;
    if (body_evaporation(model, b) && around->in_time)
        return has_dried(system, around, b);
    if (body->volume_condition || volume > pow(small_width * model->length, dimensions))
        return false;
    if (system->body_id[b] > around->drawing->body_count)
        return volume < contact_thresholds(around->rules, model->length).smallest / 2;
    return volume <= pow(vanished_width, dimensions) * drawing_volume(around->drawing, model, b);
}

int find_vanishing_body(const System *system, const Surroundings *around) {
    if (!system_moves(system))
        return NONE;
    model_measure(&system->model, newest_state(system));
    for (int b = 0; b < system->model.bodies.count; b++)
        if (has_vanished(system, around, b))
            return b;
    return NONE;
}

int find_last_dried_body(const System *system, const Surroundings *around) {
    const Model *model = &system->model;
    int dried = NONE;
    bool has_more = model->is_at_rest;
    for (int b = 0; b < model->bodies.count; b++) {
        const bool evaporates = body_evaporation(model, b);
        if (evaporates)
            model_measure(model, newest_state(system));
        if (evaporates && has_vanished(system, around, b))
            dried = b;
        else
            has_more |= model->bodies.body[b].cell != NONE;
    }
    return has_more && topology_may_change(system, around) ? NONE : dried;
}

Vec2 body_place(const System *system, int body) {
    const Moments *moments = &model_measure(&system->model, newest_state(system))[body];
    return vec_scale(1 / moments->volume, moments->first);
}

Status fail_at_vanishing(System *system, int body, Error *error) {
    system->has_trouble = true;
    system->trouble = body_place(system, body);
    return FAIL(error, STATUS_FAILED, "'%s' vanishes at (%g, %g) at t = %g, so the run ends here",
                body_name(&system->model, body), system->trouble.x + 0, system->trouble.y + 0,
                newest_time(system));
}

Status check_vanishing(System *system, const Surroundings *around, Error *error) {
    const int body = find_vanishing_body(system, around);
    return body == NONE ? STATUS_OK : fail_at_vanishing(system, body, error);
}

Status check_contact(System *system, const Surroundings *around, bool or_near, Error *error) {
    Contact contact;
    TRY(check_vanishing(system, around, error));
    TRY(find_contact(system, around, newest_state(system), &contact, error));
    if (!(or_near ? contact_is_near(&contact) : contact_clearance(&contact) < touching))
        return STATUS_OK;
    report(system, &contact, around->in_time, reason_to_stop(system, around), error);
    if (around->in_time)
        seams_explain_contact(system, around->rules, &contact, error);
    return STATUS_FAILED;
}
