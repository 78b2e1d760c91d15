#include "simulation/topology/topology_events.h"

#include "adapt/transfer.h"
#include "fem/sample.h"
#include "mesh/parabola.h"
#include "physics/evaporation.h"
#include "simulation/adapting/seam_moves.h"
#include "simulation/newest.h"
#include "simulation/topology/changes.h"
#include "topology/bequest.h"
#include "topology/graph_build.h"

/* For each body that there is, before a run is taken to be cutting and joining in a circle. */
enum { MAX_CHANGES = 20 };

typedef struct {
    const Remesher *remesher;
    const Surroundings *around;
    EventLog *events;
    Warnings *warnings;
} Taker;

typedef struct {
    const System *old;
    Graph graph;
    GraphOutline outline;
    bool leaves; /* a body goes out of the domain, or dries */

} Surgery;

static Status replace_outline(const void *data, Arena *arena, const Mesh *old, Retraced *outline,
                              Error *error) {
    (void)arena, (void)old, (void)error;
    *outline = ((const Surgery *)data)->outline.outline;
    return STATUS_OK;
}

static Status hand_on(const void *data, System *fresh, Error *error) {
    const Surgery *surgery = data;
    return bequeath(&surgery->graph, &surgery->outline, surgery->old, fresh, error);
}

static bool has_fluid(const Layout *layout) {
    for (int p = 0; p < layout->piece_count; p++)
        if (!piece_is_dry(layout, &layout->pieces[p]))
            return true;
    return false;
}

static Status mesh_anew(const Remesher *remesher, Surgery *surgery) {
    surgery->outline = graph_outline(&surgery->graph);
    if (surgery->graph.arena->failed)
        return FAIL_MEMORY(remesher->error);
    if (!has_fluid(&surgery->outline.outline.layout))
        return FAIL(remesher->error, STATUS_FAILED,
                    "no fluid would be left; end the stage before that");
    const Bequest bequest = {hand_on, surgery, surgery->leaves};
    const OutlineEdit edit = {.apply = replace_outline, .data = surgery, .bequest = &bequest};
    Remesher editor = *remesher;
    editor.edit = &edit;
    return remesh(&editor, REMESH_TOPOLOGY);
}

/* What is due: a contact, or else the removal of a body, or else the joining of shapes that
 * overlap.
 */
typedef struct {
    const Contact *contact;
    int body;
    Vec2 at;
} Due;

static Status operate(const Taker *taker, Arena *arena, Due due, EventLog *events) {
    const Contact *contact = due.contact;
    const System *system = *taker->remesher->system;
    const MeshRules *rules = taker->around->rules;
    const Drawing *drawing = taker->around->drawing;
    Error *error = taker->remesher->error;
    Surgery surgery = {.old = system,
                       .leaves = due.body != NONE && body_evaporation(&system->model, due.body)};
    TRY(graph_build(arena, system, rules, &drawing->layout, drawing->endless, &surgery.graph,
                    error));
    const Change change = {
        &surgery.graph,
        newest_time(system),
        due.at,
        contact_thresholds(rules, contact ? contact->scale : system->model.length),
        rules->thresholds.film > 0,
        events,
        taker->warnings,
        error};
    if (contact)
        TRY(change_at_contact(&change, contact));
    else
        TRY(due.body != NONE ? change_remove_body(&change, due.body) : change_join_shapes(&change));
    for (int k = 0; k < events->count; k++)
        surgery.leaves |= events->items[k].kind == EVENT_LEAVE;
    return mesh_anew(taker->remesher, &surgery);
}

/* Its events count only once the new mesh is there. */
static Status take_change(const Taker *taker, Due due) {
    Arena arena = {0};
    EventLog events = {0};
    const Status status = operate(taker, &arena, due, &events);
    for (int k = 0; status == STATUS_OK && k < events.count; k++) {
        taker->remesher->run->ruptures += events.items[k].kind != EVENT_LEAVE;
        events.items[k].at =
            window_wrap(&(*taker->remesher->system)->setup->drawn_window, events.items[k].at);
        event_log_add(taker->events, events.items[k]);
    }
    const bool lacks_memory = events.arena.failed || taker->events->arena.failed;
    arena_release(&events.arena);
    arena_release(&arena);
    if (lacks_memory)
        return FAIL_MEMORY(taker->remesher->error);
    return status == STATUS_RETRY ? STATUS_FAILED : status;
}

static bool turns_at(const Chain *chain, const Vec2 *x, int node) {
    const int last = chain->node_count - 1;
    for (int i = chain->closed ? 0 : 2; i < last; i += 2)
        if (chain->nodes[i] == node)
            return angle_between(sample_edge(&chain->nodes[(i + last - 2) % last], x, 1).tangent,
                                 sample_edge(&chain->nodes[i], x, 0).tangent) > KINK;
    return false;
}

/* Where the drawn surfaces of two shapes of one fluid meet at an angle, the border between the
 * shapes would hold that corner sharp. */
static const Piece *find_border_at_kink(const Model *model) {
    const Mesh *mesh = model->mesh;
    const Surfaces *surfaces = &model->surfaces;
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        const int *bodies = model->bodies.of_piece[p];
        const Piece *piece = &mesh->layout.pieces[p];
        if (bodies[LEFT] != bodies[RIGHT] || piece_is_dry(&mesh->layout, piece))
            continue;
        for (const Chain *chain = surfaces->chains;
             chain < surfaces->chains + surfaces->chain_count; chain++)
            if (turns_at(chain, mesh->x, mesh->corner_node[piece->corner[0]]) ||
                turns_at(chain, mesh->x, mesh->corner_node[piece->corner[1]]))
                return piece;
    }
    return NULL;
}

static Status join_shapes(const Taker *taker, bool *changed) {
    const Model *model = &(*taker->remesher->system)->model;
    const Piece *seam = bodies_find_overlap(&model->bodies, model->problem, &model->mesh->layout);
    if (!seam && taker->remesher->run->step == 1)
        seam = find_border_at_kink(model);
    *changed = seam != NULL;
    return seam
               ? take_change(taker, (Due){NULL, NONE,
                                          curve_point(&seam->curve, (seam->s[0] + seam->s[1]) / 2)})
               : STATUS_OK;
}

static Status remove_body(const Taker *taker, int body) {
    const Status status =
        take_change(taker, (Due){NULL, body, body_place(*taker->remesher->system, body)});
    return status == STATUS_FAILED
               ? fail_at_vanishing(*taker->remesher->system, body, taker->remesher->error)
               : status;
}

static Status pass_contact(const Taker *taker, const Contact *contact, bool is_circling) {
    Error *error = taker->remesher->error;
    const Status status =
        is_circling
            ? FAIL(error, STATUS_FAILED,
                   "each change makes another; set topology.film and topology.neck lower")
            : take_change(taker, (Due){contact, NONE,
                                       vec_scale(0.5, vec_add(contact->at, contact->across))});
    return status == STATUS_FAILED
               ? fail_at_contact(*taker->remesher->system, taker->around, contact, error)
               : status;
}

Status topology_events_take(const Remesher *remesher, const Surroundings *around, Urgency urgency,
                            EventLog *events, Warnings *warnings, bool *changed) {
    *changed = false;
    if (!topology_may_change(*remesher->system, around))
        return urgency == CLEAR ? check_vanishing(*remesher->system, around, remesher->error)
                                : check_contact(*remesher->system, around, false, remesher->error);
    const Taker taker = {remesher, around, events, warnings};
    TRY(join_shapes(&taker, changed));
    urgency = *changed ? UNKNOWN : urgency;
    const int most = MAX_CHANGES * (*remesher->system)->model.bodies.count;
    for (int count = 0;; count++, urgency = UNKNOWN) {
        System *system = *remesher->system;

        const int body = find_vanishing_body(system, around);
        Contact contact = {.gap = INFINITY, .touch_gap = 1};
        if (body == NONE && urgency != CLEAR)
            TRY(find_contact(system, around,
                             urgency == BLOCKED ? system->trial : newest_state(system), &contact,
                             remesher->error));
        if (body == NONE &&
            !(urgency == STALLED ? contact_is_near(&contact) : contact_clearance(&contact) < 1))
            return STATUS_OK;
        bool has_made_room = false;
        if (body == NONE && count < most)
            TRY(seams_avoid_contact(remesher, &contact, &has_made_room));
        *changed |= has_made_room;
        if (has_made_room)
            continue;
        if (body == NONE &&
            (contact.kind != CONTACT_OF_SURFACE || contact_is_with_seam(around->rules, &contact)))
            return check_contact(system, around, urgency != UNKNOWN, remesher->error);
        TRY(body != NONE ? remove_body(&taker, body)
                         : pass_contact(&taker, &contact, count >= most));
        *changed = true;
    }
}
