/* What the boundary conditions fix of the velocity, node by node. */
#pragma once

#include "fem/link.h"
#include "mesh/mesh.h"
#include "physics/problem.h"

typedef struct {
    int node; /* the lowest of its periodic images */
    int side_count;
    struct {
        int edge, k;
    } side[2];
    bool slips;     /* a contact line is here, so only the flow through the wall is given */
    int freedom;    /* the number of unknowns left: 0 or 1 */
    Vec2 direction; /* of that unknown, as of the last restraints_impose */
} Restraint;

typedef struct {
    int count;
    Restraint *list;
    int *of_node; /* NONE where both components are unknown */
} Restraints;

/* A lack of memory is reported through the arena. */
Restraints restraints_find(Arena *arena, const Problem *problem, const Mesh *mesh);

/* Free the velocity along a wall at one node, so that a contact line there can move. It then slips
 * over about the length of a cell. */
void restraints_let_slip(Restraints *restraints, const Problem *problem, const Mesh *mesh,
                         int node);

static inline int node_freedom(const Restraints *restraints, int node) {
    const int index = restraints->of_node[node];
    return index == NONE ? 2 : restraints->list[index].freedom;
}

/* Give u the boundary values at time t with the nodes at x, and update the directions. */
Status restraints_impose(Restraints *restraints, const Problem *problem, const Mesh *mesh,
                         const Vec2 *x, double t, Vec2 *u, Error *error);
