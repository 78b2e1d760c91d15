/* The free surfaces of a mesh, as chains of nodes, and how each chain ends. */
#pragma once

#include "physics/dirichlet.h"

typedef struct {
    int node_count;
    int *nodes; /* with the fluid on the left; a closed chain repeats its first node */
    int first_edge;
    bool closed;
} Chain;

typedef enum { END_PINNED, END_SLIDING, END_PERIODIC } EndKind;

/* Of the fluid on the surface's left, as the sign of the line's speed. */
typedef enum { LINE_RECEDES = -1, LINE_HOLDS, LINE_ADVANCES } LineMotion;

/* What a contact line remembers from solve to solve, and from mesh to mesh. */
typedef struct {
    LineMotion motion; /* counts only with hysteresis */
    LineMotion recent; /* toward the wall that it has just gone onto, or come from, at a corner */
    Vec2 anchor;       /* see physics/hysteresis.h */
    double anchor_s, anchor_time;
} LineState;

typedef struct {
    EndKind kind;
    int node;
    int edge, side;       /* of the surface; the side is 0 at its start and 1 at its end */
    int wall;             /* the edge that bounds the same fluid beyond it */
    const Expr *angle;    /* NULL for 90 degrees */
    const Expr *receding; /* NULL without hysteresis; with it, `angle` is the advancing one */
    LineState line;
    /* The wall where the end was at the last surfaces_follow_walls. */
    Vec2 at, tangent; /* the fluid is on the tangent's left */
    double curvature;
} End;

static inline bool end_has_hysteresis(const End *end) {
    return end->receding && end->kind == END_SLIDING;
}

static inline bool end_holds(const End *end) {
    return end_has_hysteresis(end) && end->line.motion == LINE_HOLDS;
}

/* Along the wall, away from the fluid on the surface's left. */
static inline Vec2 end_away(const End *end) {
    return vec_scale(end->side ? -1 : 1, end->tangent);
}

/* The parameter on the curve of an end's wall of a point near that end. */
double end_parameter(const Mesh *mesh, const End *end, Vec2 point);

/* Where three surfaces meet. It is a material point, at which chains stop without an End. */
typedef struct {
    int node;
    int edge[3], side[3]; /* the last edge of each surface, and which of its ends is here */
} TripleJunction;

typedef enum { NODE_OFF_SURFACE, NODE_PINNED, NODE_MOVES, NODE_JUNCTION } NodeRole;

typedef struct {
    int chain_count, end_count, junction_count;
    Chain *chains;
    End *ends;
    TripleJunction *junctions;
    unsigned char *role; /* a NodeRole for each node */
} Surfaces;

/* Lets the fluid slip at the ends that have a contact angle. */
Status surfaces_find(Arena *arena, const Problem *problem, const Mesh *mesh, Dirichlet *dirichlet,
                     Surfaces *surfaces, Error *error);

void surfaces_follow_walls(Surfaces *surfaces, const Mesh *mesh, const Vec2 *x);

/* Give each end the memory of the nearest one on an earlier mesh, whose nodes are at `old_x`. */
void surfaces_inherit(Surfaces *surfaces, const Surfaces *old, const Vec2 *old_x);

/* The end that is nearest to a point among those on one side of their chains, or NONE. */
int surfaces_nearest_end(const Surfaces *surfaces, const Vec2 *x, int side, Vec2 point);

const Chain *end_chain(const Surfaces *surfaces, const End *end);

/* The unit normal at a node of a chain, out of the fluid on its left. */
Vec2 chain_normal(const Chain *chain, const Vec2 *x, int i);

/* The length of the edge that a node of a chain lies on or starts. */
double chain_spacing(const Chain *chain, const Vec2 *x, int i);
