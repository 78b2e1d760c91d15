/* Outlets beyond which the flow goes on: the pressure that its layers have there. */
#pragma once

#include "physics/evaluation.h"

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

/* The developed flow beyond a point of an outlet. */
typedef struct {
    Dual2 direction; /* of length 1 */
    Dual pressure;
    bool is_sheared; /* a free sheet is not */
} Beyond;

Beyond outlet_beyond(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at);

/* As section_course, for the outlet that an edge is on; 0 if there is none. */
Vec2 outlet_course(const Model *model, const double *state, int edge);
