/* Dirichlet constraints: what the boundary conditions fix of the velocity, node by node. */
#pragma once

#include "fem/affine_constraint.h"
#include "mesh/mesh.h"
#include "physics/problem.h"

/* The condition that acts on the flow at an edge. Where there is no flow, none does. */
static inline const Condition *edge_condition(const Problem *problem, const Mesh *mesh,
                                              const Edge *edge) {
    static const Condition none = {0};
    return edge_has_flow(mesh, edge) ? piece_condition(problem, edge_piece(mesh, edge)) : &none;
}

typedef struct {
    int node; /* the lowest of its periodic images */
    int side_count;
    struct {
        int edge, k;
        Vec2 inflow; /* of an inlet with a flow rate: see physics/inlets.h */
    } side[2];
    bool bears_surface; /* a surface ends here on a solid, which lets no fluid through that point */
    bool slips;         /* a contact line is here, so only the flow through the wall is given */
    bool is_pinned;     /* a contact line is held on a corner here, so the fluid does not slip */
    int freedom;        /* the number of unknowns left: 0 or 1 */
    Vec2 direction;     /* of that unknown, as of the last dirichlet_impose */
} DirichletNode;

typedef struct {
    int count;
    DirichletNode *list;
    int *of_node; /* NONE where both components are unknown */
} Dirichlet;

/* A lack of memory is reported through the arena. */
Dirichlet dirichlet_find(Arena *arena, const Problem *problem, const Mesh *mesh);

/* The solid takes the pull of a surface that ends at this node of it. If the wall is porous, that
 * pull must not drive a jet through it. */
void dirichlet_bear_surface(Dirichlet *dirichlet, const Problem *problem, const Mesh *mesh,
                            int node);

/* Free the velocity along a wall at one node, so that a contact line there can move. It then slips
 * over about the length of a cell. */
void dirichlet_let_slip(Dirichlet *dirichlet, const Problem *problem, const Mesh *mesh, int node);

/* Give the fluid the wall's velocity at one node, where a contact line is held on a corner. */
void dirichlet_pin(Dirichlet *dirichlet, int node);

static inline int node_freedom(const Dirichlet *dirichlet, int node) {
    const int index = dirichlet->of_node[node];
    return index == NONE ? 2 : dirichlet->list[index].freedom;
}

/* Give u the boundary values at time t with the nodes at x, and update the directions.
 * `wall_velocity` is NULL, or has that of the wall at the three nodes of each edge. */
Status dirichlet_impose(Dirichlet *dirichlet, const Problem *problem, const Mesh *mesh,
                        const Vec2 *x, double t, const Vec2 *wall_velocity, Vec2 *u, Error *error);
