/* Outlets beyond which the flow goes on, and the layers of fluid that cross them. */
#pragma once

#include "physics/model.h"
#include "physics/sections.h"

/* The dofs of an end: the positions of its edge's nodes from the end on, its velocity, and the
 * pressure of any gas beyond it. */
enum { END_X = 0, END_U = 6, END_GAS = 8, END_DOFS };

/* Where a layer begins or ends. */
typedef struct {
    int node;
    int cell;       /* one of the layer that follows, or NONE */
    const End *end; /* of the surface there, or NULL */
    int first_dof;  /* of that end, among those of the outlet */
} LayerBorder;

typedef struct Outlet {
    Section section;
    int layer_count, dof_count;
    LayerBorder *borders; /* one more than the layers */
} Outlet;

typedef struct OutletEdge {
    const Outlet *outlet;
    int layer;
} OutletEdge;

/* The outlet that an edge is on, or NULL. */
static inline const Outlet *outlet_of(const Model *model, int edge) {
    return model->outlet_edges ? model->outlet_edges[edge].outlet : NULL;
}

static inline const Condition *outlet_condition(const Model *model, const Outlet *outlet) {
    return model_condition(model, outlet->section.edges[0]);
}

/* Fills in the model's outlets. */
Status outlets_find(Arena *arena, Model *model, Error *error);

/* The pressure on an outlet depends on where its surfaces end, so its boundary elements read the
 * dofs of those ends after their global unknowns. This lists them, if the element is on one. */
void outlet_couple(Arena *arena, const Model *model, BoundaryElement *element);

/* Whether any surface ends on an outlet. */
bool outlets_have_surface(const Model *model);

/* Whether a surface ends on an outlet, and may be as steady at one level as at another. */
bool outlets_leave_level_free(const Model *model);

/* The end of a surface at which a layer leaves slowly along a level floor at rest, or NULL. Nothing
 * would keep such a flow going beyond the outlet, so it has no developed state. */
const End *outlets_find_backwater(const Model *model, const double *state);

/* As section_course, for the outlet that an edge is on; 0 if there is none. */
Vec2 outlet_course(const Model *model, const double *state, int edge);
