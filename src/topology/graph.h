/* An outline while its topology is changed: links between corners, with a face on each side.
 *
 * A link is one edge of a surface, or a stretch of a wall. The walls that no mesh has are there
 * too, so that the outside is a face like any other. Face b is body b of the old mesh. */
#pragma once

#include "physics/bare_walls.h"

typedef enum {
    LINK_SURFACE = 1 << 0,
    LINK_BORDER = 1 << 1, /* between two regions of one body */
    LINK_SOLID = 1 << 2,
    LINK_MIRROR = 1 << 3,
    LINK_AXIS = 1 << 4,
    LINK_OUTLET = 1 << 5, /* the flow decides what crosses it */
    LINK_GIVEN = 1 << 6,  /* the case does */
    LINK_PERIOD = 1 << 7,
    LINK_UNKNOWN = 1 << 8 /* it has no condition */
} LinkKind;

typedef struct {
    Piece piece; /* its regions are those of the old mesh */
    int face[2]; /* LEFT and RIGHT; NONE in a solid */
    LinkKind kind;
    bool is_traced, is_gone;
} Link;

typedef struct {
    int fluid; /* NONE for a hole or the outside */
    bool still;
    int region; /* NONE for the outside */
    GasState gas;
    bool is_open;            /* a gas with no volume of its own, or a fluid with an outlet */
    bool is_ambient;         /* the outside, or the open gas of the first shape */
    bool is_supplied;        /* a gas that is open, or whose volume is given in time */
    bool is_changed;         /* all of it is now one region */
    bool needs_region;       /* which must be a new one */
    bool *shapes, *surfaces; /* as in a Region */
    double volume;           /* that it is to hold; NaN for whatever its outline does */
    int sibling;             /* a face that it shares this volume with, or NONE */
    double pressure;         /* of a gas law, or 0 */
    double corrected;        /* as in a System */
    int id;
    int into; /* the face that it has merged into, or NONE */
} Face;

static inline bool face_is_gas(const Face *face) {
    return face->fluid == NONE || face->still;
}

/* A lack of memory is reported through the arena. */
typedef struct {
    Arena *arena;
    const Model *model;
    const Layout *drawing;
    Vec2 *x; /* the nodes of the old mesh */
    int link_count, link_capacity, corner_count, corner_capacity, face_count;
    int first_joint; /* the corners before it are those of the old layout */
    Link *links;
    Vec2 *corners;
    Face *faces;
    int last_id;
} Graph;

/* The outside comes after the bodies, and one more face may be added. */
enum { SPARE_FACES = 2 };
static inline int graph_outside(const Graph *graph) {
    return graph->model->bodies.count;
}

/* Returns the corner's number. */
int graph_add_corner(Graph *graph, Vec2 at);
void graph_add_link(Graph *graph, Link link);

/* Cut a link at a parameter. It keeps its start, and its rest becomes the last link. */
void graph_split_link(Graph *graph, int index, double s);

/* The side of a link that a face is on, or NONE. */
static inline int link_side(const Link *link, int face) {
    return link->is_gone               ? NONE
           : link->face[LEFT] == face  ? LEFT
           : link->face[RIGHT] == face ? RIGHT
                                       : NONE;
}

static inline const Condition *link_condition(const Graph *graph, const Link *link) {
    return piece_condition(graph->model->problem, &link->piece);
}

/* The LinkKinds round a face. */
unsigned graph_face_contacts(const Graph *graph, int face);
double graph_face_volume(const Graph *graph, int face);

/* The face beyond the longest part of a face's surface, or NONE. */
int graph_face_surroundings(const Graph *graph, int face);

/* The parameter of the point of a link that is nearest to another. */
double link_nearest(const Link *link, Vec2 point);

/* The link of one of these kinds that is nearest to a point, among those of a face or with NONE of
 * any; NONE if there is none. At a corner it is the one that is more nearly square to `look`. */
int graph_nearest_link(const Graph *graph, int face, unsigned kinds, Vec2 point, Vec2 look);
