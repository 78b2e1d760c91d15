/* Plane linear elasticity on the straight triangles between a mesh's nodes. */
#pragma once

#include "mesh/mesh.h"

typedef struct Elasticity Elasticity;

typedef struct {
    int freedom;    /* 2 if the node is free, 1 if it slides and 0 if it is placed */
    Vec2 direction; /* in which it slides */
} Support;

/* Factor the stiffness of the mesh as it was made. It and the supports must outlive the result. */
Status elasticity_create(const Mesh *mesh, const Support *supports, double poisson_ratio,
                         Elasticity **elasticity, Error *error);
void elasticity_destroy(Elasticity *elasticity);

/* Move the nodes to equilibrium. Those that slide start from x; the free ones need no start. */
Status elasticity_solve(Elasticity *self, Vec2 *x, Error *error);
