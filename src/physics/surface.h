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

typedef struct {
    EndKind kind;
    int node;
    int edge, side;    /* of the surface; the side is 0 at its start and 1 at its end */
    int wall;          /* the edge that bounds the same fluid beyond it */
    const Expr *angle; /* NULL for 90 degrees */
    /* The wall where the end was at the last surfaces_follow_walls. */
    Vec2 at, tangent; /* the fluid is on the tangent's left */
    double curvature;
} End;

typedef enum { NODE_OFF_SURFACE, NODE_PINNED, NODE_MOVES } NodeRole;

typedef struct {
    int chain_count, end_count;
    Chain *chains;
    End *ends;
    unsigned char *role; /* a NodeRole for each node */
} Surfaces;

/* Lets the fluid slip at the ends that have a contact angle. */
Status surfaces_find(Arena *arena, const Problem *problem, const Mesh *mesh, Dirichlet *dirichlet,
                     Surfaces *surfaces, Error *error);

void surfaces_follow_walls(Surfaces *surfaces, const Mesh *mesh, const Vec2 *x);

/* The unit normal at a node of a chain, out of the fluid on its left. */
Vec2 chain_normal(const Chain *chain, const Vec2 *x, int i);

/* The length of the edge that a node of a chain lies on or starts. */
double chain_spacing(const Chain *chain, const Vec2 *x, int i);
