#include "topology/faces.h"

#include "topology/loop.h"

static const Layout *old_layout(const Graph *graph) {
    return &graph->model->mesh->layout;
}

static void add_descent(const Graph *graph, Face *face, const bool *shapes, const bool *surfaces) {
    for (int k = 0; shapes && k < layout_drawn_regions(old_layout(graph)); k++)
        face->shapes[k] |= shapes[k];
    for (int k = 0; surfaces && k < old_layout(graph)->boundary_count; k++)
        face->surfaces[k] |= surfaces[k];
}

void face_prepare(Graph *graph, int face) {
    Face *self = &graph->faces[face];
    if (self->is_changed || self->region == NONE)
        return;
    self->is_changed = true;
    for (Link *link = graph->links; link < graph->links + graph->link_count; link++) {
        for (int side = LEFT; side <= RIGHT; side++) {
            const int index = link->piece.region[side];
            if (link->face[side] != face || link->is_gone)
                continue;
            const Region *region = &old_layout(graph)->regions[index];
            add_descent(graph, self, region->shapes, region->surfaces);
            if (!region->shapes)
                self->shapes[index] = true;
            self->needs_region |= index != self->region;
        }
        link->is_gone |= link->face[LEFT] == face && link->face[RIGHT] == face;
    }
}

int face_heir(const Graph *graph, int face) {
    while (graph->faces[face].into != NONE)
        face = graph->faces[face].into;
    return face;
}

static void relabel(Graph *graph, int face, int as) {
    for (int i = 0; i < 2 * graph->link_count; i++)
        if (graph->links[i / 2].face[i % 2] == face)
            graph->links[i / 2].face[i % 2] = as;
}

static void link_reverse(Link *link) {
    const int left = link->face[LEFT];
    piece_reverse(&link->piece);
    link->face[LEFT] = link->face[RIGHT];
    link->face[RIGHT] = left;
}

static bool parts(const Link *link, int a, int b) {
    return link->kind == LINK_SURFACE && link_side(link, a) != NONE &&
           link->face[!link_side(link, a)] == b;
}

static const Link *nearest_surface(const Graph *graph, int a, int b, Vec2 at) {
    const Link *nearest = NULL;
    double least = INFINITY;
    for (const Link *link = graph->links; link < graph->links + graph->link_count; link++) {
        const double distance = vec_distance(graph->corners[link->piece.corner[0]], at);
        if (parts(link, a, b) && distance < least) {
            least = distance;
            nearest = link;
        }
    }
    return nearest;
}

/* One of two faces that merge, with its surface toward the film, which may be NULL. */
typedef struct {
    int face;
    const Link *surface;
} Party;

/* What a merged body is like is decided by a gas that is supplied, then by a gas law,  then by the
 * surface that has fields, then by the one that knows how to meet walls. */
static int rank_of(const Graph *graph, Party party) {
    const Face *face = &graph->faces[party.face];
    const bool has_angles = party.surface && link_condition(graph, party.surface)->contact_angle;
    const int fields =
        party.surface ? surface_field_count(graph->model->problem, party.surface->piece.boundary)
                      : 0;
    const int kind = 8 * (face->region == NONE) + 4 * face->is_ambient + 2 * face->is_supplied +
                     (face->pressure > 0);
    return 2 * ((MAX_FIELDS + 1) * kind + fields) + has_angles;
}

static bool prevails(const Graph *graph, Party a, Party b) {
    if (rank_of(graph, a) != rank_of(graph, b))
        return rank_of(graph, a) > rank_of(graph, b);
    return graph->faces[a.face].volume >= graph->faces[b.face].volume;
}

/* A contact angle is measured through the fluid on the left, so the sense goes with the name. */
static void rename_surface(Graph *graph, int film, Party major, Party minor) {
    const Link model = *major.surface;
    for (Link *link = graph->links; link < graph->links + graph->link_count; link++) {
        if (!parts(link, minor.face, film) || link->piece.boundary == model.piece.boundary)
            continue;
        graph->faces[minor.face].surfaces[link->piece.boundary] = true;
        link->piece.boundary = model.piece.boundary;
        link->piece.owner = model.piece.owner;
        if (link_side(link, film) != link_side(&model, film))
            link_reverse(link);
    }
}

/* Two parts of a gas with p V^K constant keep the sum of p^(1/K) V as they mix. */
static double mixed_pressure(const Graph *graph, int major, int minor) {
    const Face *a = &graph->faces[major], *b = &graph->faces[minor];
    if (a->pressure == 0 || b->pressure == 0 || major >= graph_outside(graph))
        return a->pressure;
    const double exponent = expr_value(graph->model->bodies.body[major].gas->gas_exponent);
    const double amount =
        pow(a->pressure, 1 / exponent) * a->volume + pow(b->pressure, 1 / exponent) * b->volume;
    return pow(amount / (a->volume + b->volume), exponent);
}

static void absorb(Graph *graph, int film, Party major, Party minor) {
    Face *heir = &graph->faces[major.face], *other = &graph->faces[minor.face];
    if (major.surface && minor.surface)
        rename_surface(graph, film, major, minor);
    if (!heir->is_ambient) {
        add_descent(graph, heir, other->shapes, other->surfaces);
        heir->needs_region |= other->needs_region || other->region != heir->region;
    }
    heir->pressure = mixed_pressure(graph, major.face, minor.face);
    if (!heir->is_ambient)
        heir->corrected +=
            (other->corrected - heir->corrected) * other->volume / (heir->volume + other->volume);
    heir->volume += other->volume;
    heir->is_open |= other->is_open && !face_is_gas(heir);
    other->into = major.face;
    relabel(graph, minor.face, major.face);
}

static void merge(Graph *graph, int film, const int faces[2], Vec2 at) {
    Party party[2];
    for (int k = 0; k < 2; k++)
        party[k] = (Party){faces[k], nearest_surface(graph, faces[k], film, at)};
    const int major = !prevails(graph, party[0], party[1]);
    absorb(graph, film, party[major], party[!major]);
}

void faces_join(Graph *graph, const int faces[2], int around, Vec2 at) {
    for (int k = 0; k < 2; k++)
        face_prepare(graph, faces[k]);
    merge(graph, around, faces, at);
    for (Link *link = graph->links; link < graph->links + graph->link_count; link++)
        link->is_gone |=
            link->face[LEFT] == face_heir(graph, faces[0]) && link->face[RIGHT] == link->face[LEFT];
}

static const char *phase_name(const Graph *graph, int face) {
    const int fluid = graph->faces[face].fluid;
    return fluid == NONE
               ? "a gas"
               : arena_format(graph->arena, "'%s'", graph->model->problem->fluids[fluid].name);
}

/* A surface that has come to part two other fluids becomes one that the case draws between them. */
static Status redefine_surface(Graph *graph, Link *link, Vec2 at, Error *error) {
    const Layout *drawing = graph->drawing;
    for (int i = 0; i < 2 * drawing->piece_count; i++) {
        const Piece *piece = &drawing->pieces[i / 2];
        if (!piece_is_free(graph->model->problem, drawing, piece) ||
            layout_fluid(drawing, piece->region[LEFT]) != graph->faces[link->face[i % 2]].fluid ||
            layout_fluid(drawing, piece->region[RIGHT]) != graph->faces[link->face[!(i % 2)]].fluid)
            continue;
        if (i % 2)
            link_reverse(link);
        link->piece.boundary = piece->boundary;
        link->piece.owner = piece->owner;
        for (int side = LEFT; side <= RIGHT; side++)
            link->piece.region[side] = graph->faces[link->face[side]].region;
        return STATUS_OK;
    }
    const char *names[2] = {phase_name(graph, link->face[LEFT]),
                            phase_name(graph, link->face[RIGHT])};
    if (graph->arena->failed)
        return FAIL_MEMORY(error);
    if (face_is_gas(&graph->faces[link->face[LEFT]]) &&
        face_is_gas(&graph->faces[link->face[RIGHT]]))
        return FAIL(error, STATUS_FAILED,
                    "%s would mix with %s at (%g, %g), and neither has a flow to part them; fill "
                    "both with one still fluid",
                    names[0], names[1], at.x + 0, at.y + 0);
    return FAIL(
        error, STATUS_FAILED,
        "%s would meet %s at (%g, %g), but the case has no surface between them to give the "
        "tension; draw one somewhere, if only round a small drop",
        names[0], names[1], at.x + 0, at.y + 0);
}

static bool has_other_fluids(const Graph *graph, const Link *link) {
    for (int side = LEFT; side <= RIGHT; side++)
        if (layout_fluid(old_layout(graph), link->piece.region[side]) !=
            graph->faces[link->face[side]].fluid)
            return true;
    return false;
}

Status faces_heal(Graph *graph, int film, Vec2 at, Error *error) {
    for (Link *link = graph->links; link < graph->links + graph->link_count; link++) {
        if (link->is_gone || link->kind != LINK_SURFACE)
            continue;
        const int faces[2] = {link->face[LEFT], link->face[RIGHT]};
        link->is_gone = graph->faces[faces[0]].fluid == graph->faces[faces[1]].fluid;
        if (link->is_gone && faces[0] != faces[1])
            merge(graph, film, faces, at);
        if (!link->is_gone && has_other_fluids(graph, link))
            TRY(redefine_surface(graph, link, at, error));
    }
    return STATUS_OK;
}

/* The area of a loop that bounds a body of its own, or infinity. One that reaches a periodic
 * boundary goes on beyond it, and so does the ambient gas beyond an opening. */
static double enclosed_area(const Loop *loop, const Face *face) {
    const unsigned leads_on = LINK_PERIOD | (face->is_ambient ? LINK_OUTLET | LINK_UNKNOWN : 0);
    const double area = loop_area(loop);
    return area > 0 && !(loop_contacts(loop) & leads_on) ? area : INFINITY;
}

static void give_enclosed_links(Graph *graph, const Loop *loop, int face, int pocket) {
    for (const Step *step = loop->steps; step < loop->steps + loop->count; step++)
        graph->links[step->link].face[step->side] = pocket;
    for (Link *link = graph->links; link < graph->links + graph->link_count; link++) {
        const Vec2 middle =
            curve_point(&link->piece.curve, (link->piece.s[0] + link->piece.s[1]) / 2);
        if (link_side(link, face) != NONE && loop_encloses(loop, middle))
            link->face[link_side(link, face)] = pocket;
    }
}

/* How surely a gas is joined to whatever supplies it: by an opening, or by an orifice in a wall. */
enum { CUT_OFF, ON_WALL, AT_OPENING };

static int supply_of(const Graph *graph, int face) {
    const unsigned contacts = graph_face_contacts(graph, face);
    if (graph->faces[face].region == NONE || (contacts & (LINK_OUTLET | LINK_GIVEN | LINK_UNKNOWN)))
        return AT_OPENING;
    return contacts & LINK_SOLID ? ON_WALL : CUT_OFF;
}

static void trap(Face *face) {
    face->gas = GAS_TRAPPED;
    face->is_open = face->is_supplied = face->is_ambient = false;
}

/* Of two parts of a gas, the one that is less surely supplied keeps its volume from now on. */
static void share_supply(Graph *graph, int face, int pocket) {
    const int own = supply_of(graph, face), other = supply_of(graph, pocket);
    const Face *whole = &graph->faces[face];
    const bool is_free_bubble = own == CUT_OFF && !whole->is_ambient; /* at a given pressure */
    const bool both_stay = own == other && whole->is_open && whole->region != NONE &&
                           (own == AT_OPENING || is_free_bubble);
    if (!both_stay)
        trap(&graph->faces[other > own ? face : pocket]);
}

int face_split(Graph *graph, int face, const int links[2]) {
    const Loop loops[2] = {loop_through(graph, links[0], face),
                           loop_through(graph, links[1], face)};
    if (graph->arena->failed || !isnan(loop_place(&loops[0], links[1], graph->corners[0])))
        return NONE;
    Face *whole = &graph->faces[face];
    const double areas[2] = {enclosed_area(&loops[0], whole), enclosed_area(&loops[1], whole)};
    if (isinf(fmin(areas[0], areas[1])))
        return NONE;
    const int index = graph->face_count++;
    Face *pocket = &graph->faces[index], blank = *pocket;
    *pocket = *whole;
    pocket->shapes = blank.shapes;
    pocket->surfaces = blank.surfaces;
    add_descent(graph, pocket, whole->shapes, whole->surfaces);
    pocket->is_changed = true;
    pocket->is_ambient = false;
    pocket->needs_region |= face_is_gas(whole);
    pocket->sibling = face;
    whole->sibling = index;
    give_enclosed_links(graph, &loops[areas[1] < areas[0]], face, index);
    if (whole->is_supplied)
        share_supply(graph, face, index);
    for (int k = 0; k < 2 && !face_is_gas(whole); k++)
        graph->faces[k ? index : face].is_open =
            graph_face_contacts(graph, k ? index : face) & LINK_OUTLET;
    return index;
}

Status face_flood(Graph *graph, int face, int with, Vec2 at, Error *error) {
    relabel(graph, face, with);
    if (graph->faces[face].sibling != NONE)
        graph->faces[graph->faces[face].sibling].sibling = NONE;
    return faces_heal(graph, face, at, error);
}
