/* Bodies: the connected masses of fluid and the gas bubbles that free surfaces part. A still region
 * is as a hole: a bubble if a free surface borders it, and else a solid, which is no body. */
#pragma once

#include "physics/moments.h"
#include "physics/problem.h"

typedef struct {
    int region; /* the lowest of its regions */
    int cell;   /* one of its cells, or NONE for a gas bubble */
    bool has_surface;
    bool open; /* fluid may cross a boundary freely, or it is gas whose volume is free */
    const Condition *volume_condition; /* the condition that gives a bubble's volume, or NULL */
    const Condition *gas;              /* the condition that gives its gas law, or NULL */
    /* Bodies that press on each other form a group, known by its lowest body. In a sealed group
     * nothing sets the level of the pressure. An enclosed one fills a closed vessel, and is sealed
     * unless a gas law sets that level. */
    int group;
    bool sealed, enclosed;
    bool anchor; /* it fills what the others leave of a container, so its volume follows theirs */
    bool volume_is_free; /* in a steady solve, as of the last balance_volumes: the flows set it */
} Body;

typedef struct {
    int count;
    Body *body;
    int *of_cell;       /* `count` for a still cell; `body` has a blank there, in no group */
    int (*of_piece)[2]; /* LEFT and RIGHT; NONE for the outside and for solid holes */
} Bodies;

/* A lack of memory is reported through the arena. */
Bodies bodies_find(Arena *arena, const Problem *problem, const Mesh *mesh);

/* Whether two bodies are gases with no solid between them at a piece, though one has a volume or a
 * law of its own. Holes that overlap are drawn so. */
bool bodies_overlap(const Bodies *bodies, const Problem *problem, const int sides[2],
                    const Piece *piece);

/* The first such piece, or NULL. */
const Piece *bodies_find_overlap(const Bodies *bodies, const Problem *problem,
                                 const Layout *layout);

/* Fill in the moments of each body. */
void bodies_measure(const Bodies *bodies, const Mesh *mesh, const Vec2 *x, Axis axisymmetric,
                    Moments *moments);

/* Whether the solver must hold the body to a volume. */
static inline bool body_keeps_volume(const Body *body) {
    return body->has_surface && !body->open && !body->anchor;
}

static inline bool body_volume_is_given(const Body *body) {
    return body->volume_condition && body->volume_condition->volume;
}
