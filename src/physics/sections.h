/* Sections: the places where the domain cuts through a duct, a film or a jet that goes on. */
#pragma once

#include "mesh/mesh.h"
#include "physics/problem.h"

/* A chain of outer edges, with the fluid on its left. */
typedef struct {
    int edge_count;
    int *edges;
    int side[2];      /* the outer edges before its start and after its end; NONE if it is a loop */
    bool is_straight; /* on the mesh as it was made */
} Section;

typedef struct {
    int count;
    Section *list;
} Sections;

/* The chains of edges whose conditions have a trait. With `by_boundary`, a chain also ends where
 * its boundary does. A lack of memory is reported through the arena. */
Sections sections_find(Arena *arena, const Problem *problem, const Mesh *mesh, Trait trait,
                       bool by_boundary);

/* Nodes are counted along the section, from 0 to twice the number of edges. */
static inline int section_node(const Mesh *mesh, const Section *self, int i) {
    return i == 0 ? mesh->edges[self->edges[0]].node[0]
                  : mesh->edges[self->edges[(i - 1) / 2]].node[1 + (i - 1) % 2];
}

/* From its start to its end. */
Vec2 section_chord(const Mesh *mesh, const Section *self, const Vec2 *x);

/* The unit tangent of a side where it meets the section, pointing out of the domain. */
Vec2 section_side_tangent(const Mesh *mesh, const Section *self, const Vec2 *x, int end);

/* The direction in which a wall leads the flow out of the domain, if the section is straight and
 * drawn between parallel sides. Otherwise it is 0, and the flow is taken to be square to the
 * section. */
Vec2 section_course(const Problem *problem, const Mesh *mesh, const Section *self, const Vec2 *x);

/* Whether a side runs along a direction, and not across it as the wall round an orifice does. */
static inline bool side_runs_along(Vec2 tangent, Vec2 direction) {
    const double least_cosine = 0.45; /* 63 degrees */
    return vec_dot(tangent, direction) > least_cosine;
}
