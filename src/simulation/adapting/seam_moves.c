#include "simulation/adapting/seam_moves.h"

#include "mesh/periodic/placement.h"
#include "physics/hysteresis.h"

/* Of the domain's width. Nearer to a seam, a surface would draw small cells into the gap. */
static const double margin_share = 0.06;
static const double margin_gaps =
    3; /* or so many of the gaps at which the case has surfaces touch */

/* The film that ruptures at a contact reaches some way from it. */
static const double contact_margins = 4;

static void wrap_into_drawing(const Case *spec, System *system, bool wraps) {
    Setup *setup = system->setup;
    setup->drawn_window =
        wraps ? seams_find(setup->drawing.layout, &spec->rules).window : (Window){0};
    scope_wrap_positions(spec->scope, &setup->drawn_window);
}

void seams_note_drawing(const Case *spec, System *system) {
    wrap_into_drawing(spec, system, layout_is_recut(&system->mesh->layout));
}

/* Two shapes on the two sides of a seam would have no border once it has gone. */
static bool parts_two_shapes(const Model *model, const Seams *seams) {
    const Layout *layout = &model->mesh->layout;
    for (int i = 0; i < seams->window.count * layout->piece_count; i++) {
        const int k = i / layout->piece_count, p = i % layout->piece_count;
        const Piece *piece = &layout->pieces[p];
        if (!seam_has_piece(seams, k, piece) || model->bodies.of_piece[p][LEFT] == NONE)
            continue;
        const int image = seam_image(seams, k, layout, p);
        if (image == NONE || layout->pieces[image].region[LEFT] != piece->region[LEFT])
            return true;
    }
    return false;
}

/* With the remedy, or NULL if they can move. */
static const char *why_fixed(const System *system, const MeshRules *rules) {
    const Seams seams = seams_find(system->setup->drawing.layout, rules);
    if (!mesh_can_be_remade(system->mesh))
        return "that needs a new mesh, and quadrilaterals cannot be remeshed; draw the domain with "
               "shapes, or import triangles";
    if (system->model.walls)
        return "walls move in time; solve in the frame in which they keep their shape";
    if (seams.is_irregular)
        return "the periodic boundaries are not one pair of straight lines, or the sides of a "
               "parallelogram; draw them so";
    if (parts_two_shapes(&system->model, &seams))
        return "different shapes meet across it; draw each drop whole, between the periodic "
               "boundaries";
    return NULL;
}

void seams_explain_contact(const System *system, const MeshRules *rules, const Contact *contact,
                           Error *error) {
    if (!contact_is_with_seam(rules, contact))
        return;
    const char *const *names = system->mesh->layout.boundary_names;
    const char *reason = why_fixed(system, rules);
    error_set(
        error,
        "the surface '%s' touches the periodic boundary '%s' at (%g, %g) at t = %g. It can cross "
        "only if menisk moves that boundary out of its way, but %s",
        names[contact->surface], names[contact->other], contact->at.x + 0, contact->at.y + 0,
        newest_time(system),
        reason ? reason
               : "no other place in the fluid is clear of the corners and the ends of bodies");
}

/* A line's memory goes to the nearest image of it. */
static void recall_lines(System *system, const End *ends, int count) {
    const Surfaces *surfaces = &system->model.surfaces;
    for (End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++) {
        double least = INFINITY;
        end->line = (LineState){0};
        for (const End *old = ends; old < ends + count && end->kind != END_PERIODIC; old++) {
            const double distance = window_distance(system_window(system), old->at, end->at);
            if (old->side == end->side && distance < least) {
                least = distance;
                end->line = old->line;
            }
        }
    }
    hysteresis_anchor(&system->model, newest_state(system), newest_time(system));
}

static Status move_seam(Arena *arena, const Remesher *remesher, const Recut *recut) {
    System *system = *remesher->system;
    const int count = system->model.surfaces.end_count;
    End *ends = COPY(arena, End, system->model.surfaces.ends, count);
    if (arena->failed)
        return FAIL_MEMORY(remesher->error);
    for (int i = 0; i < count; i++)
        ends[i].at = newest_positions(system)[ends[i].node];
    /* The end of a surface on the new seam was elsewhere on that surface a step ago. */
    OutlineEdit edit = {.apply = recut_apply, .data = recut, .keeps_past = !recut->cuts_surface};
    Remesher editor = *remesher;
    editor.edit = &edit;
    wrap_into_drawing(remesher->spec, system, true);
    Status status = remesh(&editor, REMESH_SEAM);
    if (status == STATUS_RETRY &&
        edit.keeps_past) { /* a long step ago, a surface was on the seam */
        edit.keeps_past = false;
        status = remesh(&editor, REMESH_SEAM);
    }
    seams_note_drawing(remesher->spec, *remesher->system);
    TRY(status);
    recall_lines(*remesher->system, ends, count);
    return STATUS_OK;
}

/* A move that fails is tried again after the next step, which leaves another outline. */
static Status move_if_due(Arena *arena, const Remesher *remesher, const Vec2 *contact, Recut *recut,
                          bool *moved) {
    const System *system = *remesher->system;
    const MeshRules *rules = &remesher->spec->rules;
    const double least = fmax(rules->thresholds.film, rules->thresholds.neck);
    const double margin = fmax(margin_share * system->model.length, margin_gaps * least);
    const SeamSurvey survey = {system->mesh, newest_positions(system), rules,
                               contact ? contact_margins * margin : margin, contact};
    if (!seam_place(arena, &survey, recut) || why_fixed(system, rules))
        return arena->failed ? FAIL_MEMORY(remesher->error) : STATUS_OK;
    const Status status = move_seam(arena, remesher, recut);
    *moved |= status == STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}

static Status move_seams(const Remesher *remesher, const Vec2 *contact, bool *moved) {
    const System *system = *remesher->system;
    *moved = false;
    if (system->model.surfaces.chain_count == 0 || !mesh_can_be_remade(system->mesh))
        return STATUS_OK;
    const Layout *drawing = system->setup->drawing.layout;
    Recut recut = {.drawing = drawing, .seams = seams_find(drawing, &remesher->spec->rules)};
    Arena arena = {0};
    Status status = STATUS_OK;
    for (; recut.k < recut.seams.window.count && status == STATUS_OK; recut.k++)
        status = move_if_due(&arena, remesher, contact, &recut, moved);
    arena_release(&arena);
    return status;
}

Status seams_move_if_due(const Remesher *remesher, bool *moved) {
    return move_seams(remesher, NULL, moved);
}

Status seams_avoid_contact(const Remesher *remesher, const Contact *contact, bool *moved) {
    return move_seams(remesher, &contact->at, moved);
}
