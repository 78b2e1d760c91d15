/* Curvature regularisation: the flux by which a surface retreats from a tip. See physics/cusp.c. */
#include "physics/cusp.h"
#include "physics/term.h"

static bool applies(const Evaluation *evaluation) {
    return !evaluation->instant->steady && cusps_are_regularised(evaluation->model);
}

static void find_speed(Evaluation *evaluation) {
    evaluation->cusp_speed = cusps_speed(evaluation->model, evaluation->instant->origin);
}

/* Where a crevice is filled, fluid enters through the surface with no velocity given, which with
 * little viscosity is unstable. A viscosity along the surface damps that, and exerts no net force.
 * It is this many times density, speed and regularisation length: about the inflow over one edge.
 */
static const double inflow_damping = 0.3;

static void add_retreat(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                        BoundaryFlux *flux) {
    const double viscosity = inflow_damping * model_density(evaluation->model, edge->cell[LEFT]) *
                             evaluation->cusp_speed * at->regularisation;
    flux->stress =
        dual2_step(flux->stress, viscosity * at->radius * dual_inverse(at->length), at->u_slope);
    flux->regularisation =
        dual2_step(flux->regularisation,
                   -evaluation->cusp_speed * at->radius * dual_inverse(at->length), at->tangent);
}

const Term regularisation_term = {.applies = applies,
                                  .acts_on = model_edge_is_free,
                                  .prepare = find_speed,
                                  .boundary = add_retreat};
