#include "simulation/topology/changes.h"

#include "physics/evaporation.h"
#include "topology/faces.h"
#include "topology/film.h"

/* A film is taken away to where it is this many times its threshold, so that what is left of it is
 * not due to rupture at once. The hole is as many thresholds wide, so that it does not close. */
static const double margin = 2;

/* A film that a case gives may be thick, and less of it is taken so as to move less volume. */
static const double given_margin = 1.4;

enum { OPENINGS = LINK_OUTLET | LINK_GIVEN | LINK_UNKNOWN };

/* The ids and the volume of some faces. The ambient gas is no body. */
enum { MAX_PARTY = 8 };
typedef struct {
    int count, ids[MAX_PARTY];
    double volume;
} Party;

static Party join(Party party, const Face *face) {
    if (!face->is_ambient && party.count < MAX_PARTY) {
        party.ids[party.count++] = face->id;
        party.volume += face->volume;
    }
    return party;
}

static Party party_of(const Face *face) {
    return join((Party){0}, face);
}

static void log_event(const Change *change, EventKind kind, Party parents, Party children) {
    event_log_add(change->events,
                  (Event){kind, change->t, change->at, parents.volume, parents.count,
                          children.count, parents.ids, children.ids});
}

/* `before` has the faces as they were. */
static void log_mergers(const Change *change, const Face *before) {
    Graph *graph = change->graph;
    for (int f = 0; f <= graph_outside(graph); f++) {
        Face *heir = &graph->faces[f];
        Party parents = party_of(&before[f]);
        bool has_merged = false;
        for (int other = 0; other <= graph_outside(graph); other++)
            if (other != f && before[other].into == NONE && face_heir(graph, other) == f) {
                parents = join(parents, &before[other]);
                has_merged = true;
            }
        if (has_merged && !heir->is_ambient)
            heir->id = ++graph->last_id;
        if (has_merged)
            log_event(change, EVENT_MERGE, parents, party_of(heir));
    }
}

static const Face *remember_faces(const Graph *graph) {
    return COPY(graph->arena, Face, graph->faces, graph->face_count);
}

/* The borders within a face's neighbours end on it, and so go too. */
static void prepare_neighbours(Graph *graph, int face) {
    for (int k = 0; k < graph->link_count; k++)
        for (int side = LEFT; side <= RIGHT && link_side(&graph->links[k], face) != NONE; side++)
            if (graph->links[k].face[side] != NONE)
                face_prepare(graph, graph->links[k].face[side]);
}

static Status flood(const Change *change, int face, int with) {
    const Face *before = remember_faces(change->graph);
    if (!before)
        return FAIL_MEMORY(change->error);
    prepare_neighbours(change->graph, face);
    TRY(face_flood(change->graph, face, with, change->at, change->error));
    log_mergers(change, before);
    return STATUS_OK;
}

/* The nearest larger body of the same fluid, or of gas that keeps its volume; or NONE. */
static int nearest_kin(const Change *change, int face) {
    const Graph *graph = change->graph;
    const Face *own = &graph->faces[face];
    int nearest = NONE;
    double least = INFINITY;
    for (const Link *link = graph->links; link < graph->links + graph->link_count; link++)
        for (int side = LEFT; side <= RIGHT && !link->is_gone && link->kind == LINK_SURFACE;
             side++) {
            const Face *other = &graph->faces[link->face[side]];
            const double distance = vec_distance(graph->corners[link->piece.corner[0]], change->at);
            if (link->face[side] != face && other->fluid == own->fluid && !other->is_supplied &&
                other->volume > own->volume && distance < least) {
                least = distance;
                nearest = link->face[side];
            }
        }
    return nearest;
}

/* Its volume goes to its kin, so that a fluid loses none. What is on an outlet has left, and what
 * evaporates has dried. */
static void account_for_body(const Change *change, int face) {
    Face *faces = change->graph->faces;
    const int heir = faces[face].is_open || body_evaporation(change->graph->model, face)
                         ? NONE
                         : nearest_kin(change, face);
    if (heir != NONE)
        faces[heir].volume += faces[face].volume;
    log_event(change,
              faces[face].is_open && !face_is_gas(&faces[face]) ? EVENT_LEAVE : EVENT_REMOVE,
              party_of(&faces[face]), heir == NONE ? (Party){0} : party_of(&faces[heir]));
}

Status change_remove_body(const Change *change, int body) {
    const int around = graph_face_surroundings(change->graph, body);
    if (around == NONE)
        return FAIL_MEMORY(change->error);
    account_for_body(change, body);
    return flood(change, body, around);
}

Status change_join_shapes(const Change *change) {
    Graph *graph = change->graph;
    const Link *seam =
        &graph->links[graph_nearest_link(graph, NONE, ~0U, change->at, (Vec2){0, 0})];
    if (seam->kind == LINK_BORDER)
        face_prepare(graph, seam->face[LEFT]);
    const Face *before = remember_faces(graph);
    const Link *drawn = COPY(graph->arena, Link, graph->links, graph->link_count);
    for (int k = 0; !graph->arena->failed && k < graph->link_count; k++) {
        const int *faces = drawn[k].face;
        if (faces[LEFT] == graph_outside(graph) || faces[RIGHT] == graph_outside(graph) ||
            !bodies_overlap(&graph->model->bodies, graph->model->problem, faces, &drawn[k].piece))
            continue;
        const int heirs[2] = {face_heir(graph, faces[LEFT]), face_heir(graph, faces[RIGHT])};
        if (heirs[LEFT] != heirs[RIGHT])
            faces_join(graph, heirs, graph_face_surroundings(graph, heirs[LEFT]), change->at);
    }
    if (graph->arena->failed)
        return FAIL_MEMORY(change->error);
    log_mergers(change, before);
    return STATUS_OK;
}

/* A drop or a bubble leaves whole. Anything that is fed or that wets a wall must flow out. */
static bool may_leave(const Graph *graph, const Film *film) {
    const Face *face = &graph->faces[film->beyond];
    const unsigned holds = OPENINGS | (face_is_gas(face) ? 0 : LINK_SOLID);
    return !face->is_supplied && !(graph_face_contacts(graph, film->beyond) & holds) &&
           !(face->volume > graph->faces[film->face].volume);
}

static Status leave(const Change *change, int face, int around) {
    Face *faces = change->graph->faces;
    log_event(change, EVENT_LEAVE, party_of(&faces[face]), (Party){0});
    faces[around].volume += faces[face].volume;
    return flood(change, face, around);
}

/* What hangs on an outlet alone is the tail of something that has left. */
static bool is_tail(const Graph *graph, int face) {
    const unsigned contacts = graph_face_contacts(graph, face);
    return !face_is_gas(&graph->faces[face]) && (contacts & LINK_OUTLET) &&
           !(contacts & (LINK_SOLID | LINK_GIVEN | LINK_PERIOD));
}

static void warn_of_unknown_exit(const Change *change, const Link *exit) {
    if (exit->kind == LINK_UNKNOWN)
        warnings_add(
            change->warnings,
            "a drop has reached '%s', which has no condition, and has left the domain there; "
            "if that is a wall, give it one",
            change->graph->drawing->boundary_names[exit->piece.boundary]);
}

/* Why the body beyond a film cannot flow out where it has met an opening, or NULL. */
static const char *objection_to(const Graph *graph, const Film *film, const Link *opening) {
    if (opening->kind == LINK_UNKNOWN)
        return "that boundary has no condition; give it that of a wall, or `outflow`";
    if (opening->kind == LINK_GIVEN)
        return "the flow through that boundary is given for another fluid; move it further off, or "
               "make it an outlet";
    if (face_is_gas(&graph->faces[film->beyond]) && (film_landings(film) & LINK_OUTLET))
        return "gas would be drawn through it, and a hole has no flow of its own; make the gas a "
               "fluid, or end the stage before that";
    return NULL;
}

static bool is_fragment(const Change *change, int face) {
    const Graph *graph = change->graph;
    return !graph->faces[face].is_supplied &&
           !(graph_face_contacts(graph, face) & (LINK_GIVEN | LINK_PERIOD)) &&
           graph_face_volume(graph, face) < change->thresholds.smallest;
}

/* The part that stays no longer shares the volume of the whole. */
static Status drop_tail(const Change *change, int tail) {
    Graph *graph = change->graph;
    Face *own = &graph->faces[tail], *sibling = &graph->faces[own->sibling];
    own->volume = graph_face_volume(graph, tail);
    sibling->volume -= own->volume;
    return leave(change, tail, graph_face_surroundings(graph, tail));
}

/* A part that is too small to follow gives its volume back to the other. */
static Status divide(const Change *change, int whole, int pocket, Party parent) {
    Graph *graph = change->graph;
    Face *faces = graph->faces;
    if (!is_fragment(change, pocket) && !is_fragment(change, whole)) {
        for (int k = 0; k < 2; k++)
            if (!faces[k ? pocket : whole].is_ambient)
                faces[k ? pocket : whole].id = ++graph->last_id;
        if (parent.count == 0)
            parent.volume = graph_face_volume(graph, pocket);
        log_event(change, EVENT_BREAK, parent, join(party_of(&faces[whole]), &faces[pocket]));
        return is_tail(graph, whole) != is_tail(graph, pocket)
                   ? drop_tail(change, is_tail(graph, whole) ? whole : pocket)
                   : STATUS_OK;
    }
    const int fragment = is_fragment(change, pocket) ? pocket : whole;
    parent.volume = graph_face_volume(graph, fragment);
    log_event(change, EVENT_REMOVE, parent, parent);
    return flood(change, fragment, graph_face_surroundings(graph, fragment));
}

/* The event for a rupture that has neither joined bodies nor parted them. At a mirror or the axis,
 * a body merges with its image or breaks from it. A needle on the axis only loses its point. */
static void log_contact(const Change *change, const Film *film, unsigned met, unsigned landings,
                        bool has_parted) {
    const Graph *graph = change->graph;
    const Face *thin = &graph->faces[film->face],
               *beyond = &graph->faces[face_heir(graph, film->beyond)];
    const bool is_beyond = !beyond->is_ambient && !(beyond->volume > thin->volume);
    const Party subject = party_of(is_beyond ? beyond : thin);
    const bool is_needle = !is_beyond &&
                           (met & ~(unsigned)LINK_BORDER) == (LINK_SURFACE | LINK_AXIS) &&
                           (film->is_shut[0] || film->is_shut[1]);
    if ((met & LINK_SOLID) && !(landings & LINK_SOLID) && !is_beyond)
        log_event(change, EVENT_DETACH, subject, subject);
    else if (film->overruns_line && !has_parted)
        return; /* the line has only moved on */
    else if ((met & LINK_SOLID) || film->meets_third_fluid)
        log_event(change, EVENT_TOUCH, subject, subject);
    else if (!has_parted && is_needle)
        log_event(change, EVENT_REMOVE, (Party){subject.count, {subject.ids[0]}, 0}, subject);
    else if (!has_parted && !(met & LINK_OUTLET))

        log_event(change, is_beyond ? EVENT_MERGE : EVENT_BREAK, subject, subject);
}

static Status rupture(const Change *change, Film *film) {
    Graph *graph = change->graph;
    const Face *before = remember_faces(graph);
    if (!before)
        return FAIL_MEMORY(change->error);
    const unsigned met = film_contacts(film), landings = film_landings(film);
    const int logged = change->events->count;

    int caps[2];
    film_rupture(film, change->t, caps);
    if (graph->arena->failed)
        return FAIL_MEMORY(change->error);
    TRY(faces_heal(graph, film->face, change->at, change->error));
    log_mergers(change, before);
    if (graph_face_contacts(graph, film->face) == 0) {
        account_for_body(change, film->face);
        return STATUS_OK;
    }
    const int pocket =
        caps[0] != NONE && caps[1] != NONE ? face_split(graph, film->face, caps) : NONE;
    log_contact(change, film, met, landings, pocket != NONE || change->events->count > logged);
    return pocket == NONE ? STATUS_OK
                          : divide(change, film->face, pocket, party_of(&before[film->face]));
}

static Status meet_opening(const Change *change, Film *film) {
    Graph *graph = change->graph;
    const Link opening = graph->links[graph_nearest_link(
        graph, film->face, film_contacts(film) & OPENINGS, change->at, (Vec2){0, 0})];
    const bool is_solid = opening.kind == LINK_UNKNOWN && opening.piece.region[RIGHT] != NONE;
    if (!is_solid && may_leave(graph, film)) {
        warn_of_unknown_exit(change, &opening);
        return leave(change, film->beyond, film->face);
    }
    if (is_tail(graph, film->face) && face_is_gas(&graph->faces[film->beyond]))
        return leave(change, film->face, film->beyond);
    const char *objection = objection_to(graph, film, &opening);
    return objection ? FAIL(change->error, STATUS_FAILED, "%s", objection) : rupture(change, film);
}

Status change_at_contact(const Change *change, const Contact *contact) {
    Graph *graph = change->graph;
    const Link *met = &graph->links[graph_nearest_link(graph, NONE, ~0U, contact->across,
                                                       vec_sub(contact->at, contact->across))];
    if (met->kind == LINK_BORDER && met->face[LEFT] != NONE) {
        face_prepare(graph, met->face[LEFT]);
        return STATUS_OK;
    }
    if (met->face[LEFT] == NONE && piece_is_still(&graph->model->mesh->layout, &met->piece))
        return FAIL(change->error, STATUS_FAILED,
                    "that side of the still solid is on the outline of the domain; draw a first "
                    "shape round both the fluid and the solid");
    const Thresholds *least = &change->thresholds;
    const double width = met->kind == LINK_AXIS
                             ? margin * least->neck
                             : (change->film_is_given ? given_margin : margin) * least->film;
    Film film;
    if (!film_find(graph, contact, width, width + margin * fmax(least->neck, least->film), &film))
        return graph->arena->failed
                   ? FAIL_MEMORY(change->error)
                   : FAIL(change->error, STATUS_FAILED, "it has come from behind that boundary");
    if (film_contacts(&film) & LINK_PERIOD)
        return FAIL(change->error, STATUS_FAILED, "a periodic boundary is in the way");
    return film_contacts(&film) & OPENINGS ? meet_opening(change, &film) : rupture(change, &film);
}
