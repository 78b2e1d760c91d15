/* Curvature regularisation: the flux by which a surface retreats from a tip. See physics/cusp.c. */
#include "physics/cusp.h"
#include "physics/term.h"

static bool applies(const Evaluation *evaluation) {
    return !evaluation->instant->steady && cusps_are_regularised(evaluation->model);
}

static void find_speed(Evaluation *evaluation) {
    evaluation->cusp_speed = cusps_speed(evaluation->model, evaluation->instant->origin);
}

static void add_retreat(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                        BoundaryFlux *flux) {
    (void)edge;
    flux->regularisation =
        dual2_step(flux->regularisation,
                   -evaluation->cusp_speed * at->radius * dual_inverse(at->length), at->tangent);
}

const Term regularisation_term = {.applies = applies,
                                  .acts_on = model_edge_is_free,
                                  .prepare = find_speed,
                                  .boundary = add_retreat};
