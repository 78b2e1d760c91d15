/* What the files that search for contacts share. */
#pragma once

#include "mesh/contact.h"
#include "mesh/generating/border.h"

#define NEAR 0.25        /* of a surface's scale: wider gaps are not reported */
#define SHUT_SLOPE 0.001 /* a wedge at a contact line has closed */

/* A film as thick as a case may choose is told from a wedge by its thinning to a minimum, and by
 * this slope from the nearest corner. */
#define FILM_SLOPE 0.1

typedef struct {
    const Mesh *mesh;
    const Vec2 *x;
    const MeshRules *rules;
    Border border;
    int *surface_at; /* for each corner, a free piece that ends there, or NONE */
    int axis;        /* a boundary that lies on it, or NONE */
    Contact *closest;
    const Beyond *beyond;
} Watch;

static inline bool is_free(const Watch *watch, int piece) {
    return piece_has_free_rule(&watch->mesh->layout, watch->rules, piece);
}

static inline double reach_of(const Watch *watch, int surface) {
    return fmax(NEAR * watch->border.scale[surface], 2 * watch->rules->thresholds.film);
}

static inline bool is_on_axis(const Watch *watch, Vec2 at) {
    const Axis axis = watch->rules->axisymmetric;
    return axis && fabs(axis_radius(axis, at)) < 1e-9 * watch->border.width;
}

static inline bool film_is_given(const Watch *watch, int piece) {
    return watch->rules->thresholds.film > 0 && is_free(watch, piece);
}

/* `shut` is the gap at which a wedge that opens from a contact line has closed, or infinite. The
 * gap between a wall and a surface is the surface's to judge. */
Contact watch_approach(const Watch *watch, int piece, Vec2 at, Gap gap, double shut);
void watch_keep_closer(Watch *watch, Contact contact);

/* Look from the free surfaces to a wall that is in no mesh. */
void watch_bare_wall(Watch *watch, const Piece *wall);
