/* Where the scalars of a problem are on a mesh. */
#pragma once

#include "physics/model.h"

static inline const Scalar *scalars_end(const Problem *problem) {
    return problem->scalars + problem->scalar_count;
}

static inline int scalar_media_count(const Model *model, const Scalar *scalar) {
    return scalar->on_surfaces ? model->mesh->layout.boundary_count : model->problem->fluid_count;
}

/* NULL if the cell is NONE, or does not have the scalar. */
static inline const Medium *scalar_in_cell(const Scalar *scalar, const Mesh *mesh, int cell) {
    if (scalar->on_surfaces || cell == NONE)
        return NULL;
    const Medium *medium = &scalar->media[mesh_fluid(mesh, cell)];
    return medium->diffusivity ? medium : NULL;
}

/* NULL unless the scalar is one on surfaces, and this is an edge of those. */
static inline const Medium *scalar_on_surface(const Scalar *scalar, const Mesh *mesh,
                                              const Edge *edge) {
    const int boundary = edge_piece(mesh, edge)->boundary;
    if (!scalar->on_surfaces || boundary == NONE)
        return NULL;
    return scalar->media[boundary].diffusivity ? &scalar->media[boundary] : NULL;
}

/* Whether it has values along an edge: on it, or on either side. */
static inline bool scalar_reaches(const Scalar *scalar, const Mesh *mesh, const Edge *edge) {
    return scalar_on_surface(scalar, mesh, edge) ||
           scalar_in_cell(scalar, mesh, edge->cell[LEFT]) ||
           scalar_in_cell(scalar, mesh, edge->cell[RIGHT]);
}

/* What holds along an edge for a scalar in the fluids. */
static inline ScalarCondition scalar_condition(const Scalar *scalar, const Mesh *mesh,
                                               const Edge *edge) {
    const int boundary = edge_piece(mesh, edge)->boundary;
    const bool holds =
        boundary != NONE && !scalar->on_surfaces && scalar_reaches(scalar, mesh, edge);
    return holds ? scalar->conditions[boundary] : (ScalarCondition){0};
}

/* What holds at the end of a surface for a scalar on it. */
static inline ScalarCondition scalar_end_condition(const Scalar *scalar, const Mesh *mesh,
                                                   const End *end) {
    const int boundary = edge_piece(mesh, &mesh->edges[end->wall])->boundary;
    const bool holds = boundary != NONE && scalar_on_surface(scalar, mesh, &mesh->edges[end->edge]);
    return holds ? scalar->conditions[boundary] : (ScalarCondition){0};
}

/* Whether a surface may flow out, or in, at an end. */
static inline bool end_is_open(const Model *model, const End *end) {
    return end->kind != END_PERIODIC &&
           piece_is_opening(model->problem,
                            edge_piece(model->mesh, &model->mesh->edges[end->wall]));
}

/* Its values at the nodes, which are 0 where it is not. */
static inline double *scalar_values(const Model *model, const Scalar *scalar, const double *state) {
    return (double *)state + model->space.field[scalar->field].first;
}

/* The part that a node belongs to, or NONE. */
static inline int scalar_part(const Model *model, const Scalar *scalar, int node) {
    return model->parts
        .of_node[(scalar - model->problem->scalars) * model->mesh->node_count + node];
}

static inline bool scalar_is_given(const Model *model, const Scalar *scalar, int node) {
    return model->parts
        .is_given[(scalar - model->problem->scalars) * model->mesh->node_count + node];
}

typedef struct {
    double least, most; /* infinite if it is nowhere */
    int lowest;         /* the node */
} ScalarRange;

ScalarRange scalar_range(const Model *model, const Scalar *scalar, const double *state);

/* The size that its errors are compared with; 0 if it is 0 everywhere. */
double scalar_scale(const Model *model, const Scalar *scalar, const double *state);

/* The diagonal of the box round it; 0 if it is nowhere. */
double scalar_extent(const Model *model, const Scalar *scalar);

/* Whether two boundaries give it different values at a corner of the layout. */
bool scalar_jumps_at(const Model *model, const Scalar *scalar, int corner);

/* The highest diffusivity over capacity of a scalar, or of any, at typical values; 0 if there is
 * none. */
double scalar_diffusivity(const Model *model, const Scalar *scalar);

double scalars_diffusivity(const Model *model);

/* Give the scalars their initial values, and those that boundaries give outright. A steady solve
 * takes them as a guess, and so begins a scalar that has none from its typical value. */
Status scalars_begin(const Model *model, bool as_guess, double *state, Error *error);
