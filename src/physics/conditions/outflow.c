/* The flow leaves as if the domain went on. The traction is that of developed flow along d,
 *
 *     tau.n = -P n + mu (d m + m d).n du/dm,
 *
 * where u is the velocity along d, and m is square to d. Since nothing changes along d, the shear
 * rate du/dm follows from the velocity on the boundary alone. physics/outlet_pressure.c
 * finds P. */
#include "base/key_macros.h"
#include "physics/outlet_pressure.h"

static const Key keys[] = {
    {BOUNDARY "outflow", "The flow leaves as if the domain went on.", MAP, CHOICE},
    {BOUNDARY "outflow.pressure",
     "The mean pressure there, unless a free surface sets it; may use t, and is 0 if left out.",
     .uses = USES_TIME, INTO(pressure)},
    NO_MORE_KEYS};

/* The stretching of the boundary enters the shear rate too, or a fluid that thins would be far
 * stiffer on the boundary than beside it, wherever the flow is not yet developed. */
static void add_shear_stress(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                             Dual2 along, BoundaryFlux *flux) {
    const Dual2 across = {-along.y, along.x};
    const Dual2 change = dual2_scale(dual_inverse(dual2_dot(across, at->tangent)), at->u_slope);
    const Dual shear = dual2_dot(along, change), stretch = 2 * dual2_dot(across, change);
    const Dual stress = shear * evaluate_viscosity(evaluation, edge, at,
                                                   dual_sqrt(shear * shear + stretch * stretch));
    flux->force = dual2_step(flux->force, -stress * dual2_dot(across, at->normal), along);
    flux->force = dual2_step(flux->force, -stress * dual2_dot(along, at->normal), across);
}

static void add_developed_traction(Evaluation *evaluation, const Condition *self, const Edge *edge,
                                   const BoundaryPoint *at, BoundaryFlux *flux) {
    (void)self;
    const Beyond beyond = outlet_beyond(evaluation, edge, at);
    add_pressure(evaluation, edge, at, beyond.pressure, flux);
    if (beyond.is_sheared)
        add_shear_stress(evaluation, edge, at, beyond.direction, flux);
}

const ConditionType outflow_condition = {.name = "outflow",
                                         .word = "outflow",
                                         .keys = keys,
                                         .traits = TRAIT_OPEN | TRAIT_GUARDS_BACKFLOW |
                                                   TRAIT_DEVELOPED_OUTFLOW,
                                         .flux = add_developed_traction};
