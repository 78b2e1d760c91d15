/* A given pressure with parallel flow: n.tau.n = -P, and no velocity along the boundary. */
#include "base/key_macros.h"
#include "physics/evaluation.h"

static const Key keys[] = {{BOUNDARY "pressure",
                            "Normal traction -P and no tangential flow; of x, y, t and fields.",
                            OF_FIELDS, CHOICE, INTO(pressure)},
                           NO_MORE_KEYS};

static void add_given_pressure(Evaluation *evaluation, const Condition *self, const Edge *edge,
                               const BoundaryPoint *at, BoundaryFlux *flux) {
    add_pressure(evaluation, edge, at, evaluate_dual(evaluation, self->pressure, at), flux);
}

const ConditionType pressure_condition = {.name = "pressure",
                                          .keys = keys,
                                          .fixes = FIXES_TANGENT,
                                          .traits = TRAIT_OPEN | TRAIT_GUARDS_BACKFLOW |
                                                    TRAIT_LETS_NODES_SLIDE,
                                          .flux = add_given_pressure};
