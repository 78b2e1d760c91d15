/* The extra pressure by which a steady solve steers a volume. */
#include "physics/term.h"

static bool applies(const Evaluation *evaluation) {
    return evaluation->instant->homotopy.extra_pressure != 0;
}

/* A free surface, or a boundary that one slides on, such as the outlet of a film. */
static bool acts_on(const Model *model, int edge) {
    const Piece *piece = edge_piece(model->mesh, &model->mesh->edges[edge]);
    const unsigned char *role = model->surfaces.role;
    const int *corner_node = model->mesh->corner_node;
    return model_edge_is_free(model, edge) ||
           (piece_has_flow(&model->mesh->layout, piece) && piece_is_open(model->problem, piece) &&
            (role[corner_node[piece->corner[0]]] == NODE_MOVES ||
             role[corner_node[piece->corner[1]]] == NODE_MOVES));
}

static void add_extra_pressure(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                               BoundaryFlux *flux) {
    (void)edge;
    flux->force = dual2_step(flux->force, evaluation->instant->homotopy.extra_pressure, at->normal);
}

const Term homotopy_pressure_term = {
    .applies = applies, .acts_on = acts_on, .boundary = add_extra_pressure};
