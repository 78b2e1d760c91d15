/* Navier's slip on a wall of velocity U: u.n = 0, and along it a traction -mu (u - U)/length, with
 * mu at the shear rate |u - U|/length. */
#include "base/key_macros.h"
#include "physics/subgrid.h"

static const Key keys[] = {
    {BOUNDARY "navier_slip", "Slip in proportion to the shear stress.", MAP, CHOICE},
    {BOUNDARY "navier_slip.length", "The slip length.", POSITIVE, REQUIRED, INTO(slip_length)},
    {BOUNDARY "navier_slip.velocity", "Of the wall, of x, y, t and fields." DEFAULT("[0, 0]"), PAIR,
     OF_FIELDS, INTO(velocity)},
    NO_MORE_KEYS};

static void add_friction(Evaluation *evaluation, const Condition *self, const Edge *edge,
                         const BoundaryPoint *at, BoundaryFlux *flux) {
    (void)self;
    const Model *model = evaluation->model;
    const int index = model_edge_index(model, edge);
    const Dual2 slip = dual2_sub(at->u, evaluate_wall_velocity(evaluation, index, at, at->z));
    const Dual along = dual2_dot(slip, at->tangent) * dual_inverse(at->length);
    const Dual shear = along / subgrid_slip(model, index);
    const Dual viscosity = evaluate_viscosity(evaluation, edge, at, shear);
    flux->force = dual2_step(flux->force, viscosity * shear * at->radius, at->tangent);
}

const ConditionType navier_slip_condition = {.name = "navier_slip",
                                             .keys = keys,
                                             .fixes = FIXES_NORMAL,
                                             .traits = TRAIT_SOLID | TRAIT_GRIPS,
                                             .flux = add_friction};
