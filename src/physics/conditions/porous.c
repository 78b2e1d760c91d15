/* A thin porous wall, such as a membrane or a filter, with the pressure P behind it. Fluid does not
 * slip along it, and crosses it by Darcy's law:
 *
 *     -n.tau.n = P + R (u - U).n,
 *
 * where U is the velocity of the wall.
 *
 * For a layer of thickness d and permeability k, the resistance R is mu d/k. */
#include "base/key_macros.h"
#include "physics/evaluation.h"

enum { RESISTANCE };

static const Key keys[] = {
    {BOUNDARY "porous", "A wall without slip that fluid seeps through.", MAP, CHOICE},
    {BOUNDARY "porous.resistance",
     "The drop of pressure across the wall, over the speed through it; of x, y, t and fields.",
     OF_FIELDS, POSITIVE, REQUIRED, INTO(own[RESISTANCE])},
    {BOUNDARY "porous.pressure",
     "The pressure behind the wall, of x, y, t and fields; 0 if left out.", OF_FIELDS,
     INTO(pressure)},
    NO_MORE_KEYS};

static void add_resistance(Evaluation *evaluation, const Condition *self, const Edge *edge,
                           const BoundaryPoint *at, BoundaryFlux *flux) {
    const Dual resistance =
        evaluate_not_negative(evaluation, self->own[RESISTANCE], "resistance", at);
    const Dual2 wall =
        evaluate_wall_velocity(evaluation, model_edge_index(evaluation->model, edge), at, at->z);
    const Dual speed =
        dual2_dot(dual2_sub(at->u, wall), at->normal) * dual_inverse(at->radius * at->length);
    add_pressure(evaluation, edge, at,
                 evaluate_dual(evaluation, self->pressure, at) + resistance * speed, flux);
}

/* A pressure that varies along the wall pumps fluid in at one place and out at another. */
static bool drives(const Condition *self) {
    return expr_uses(self->pressure) & (USES_POSITION | USES_ANY_FIELD);
}

const ConditionType porous_condition = {.name = "porous",
                                        .keys = keys,
                                        .fixes = FIXES_TANGENT,
                                        .traits = TRAIT_OPEN | TRAIT_SOLID | TRAIT_GRIPS |
                                                  TRAIT_RESISTS_CROSSING,
                                        .drives = drives,
                                        .flux = add_resistance};
