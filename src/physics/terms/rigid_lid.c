/* A resistance to flow through free surfaces, by which a steady solve gets its first guess at a
 * stream: the flow that the surfaces would guide if they were walls without friction. */
#include "physics/term.h"

static bool applies(const Evaluation *evaluation) {
    return evaluation->instant->homotopy.lid_resistance > 0;
}

static void add_resistance(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                           BoundaryFlux *flux) {
    (void)edge;
    const Dual speed = dual2_dot(at->u, at->normal) * dual_inverse(at->radius * at->length);
    flux->force =
        dual2_step(flux->force, evaluation->instant->homotopy.lid_resistance * speed, at->normal);
}

static bool acts_on(const Model *model, int edge) {
    return model_edge_is_free(model, edge);
}

const Term rigid_lid_term = {.applies = applies, .acts_on = acts_on, .boundary = add_resistance};
