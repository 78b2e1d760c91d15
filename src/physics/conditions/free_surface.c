/* A free surface with tension sigma and the pressure P beyond it:
 *
 *     (u - St dx/dt).n = 0,    tau.n = -P n + div_s (sigma (I - n n)).
 *
 * The tension is integrated by parts (Ruschak 1980), so no curvature is computed. What that leaves
 * at the ends is in physics/terms/contact_line.c. Where three surfaces meet, leaving it out says
 * that their pulls cancel, which is Neumann's balance. */
#include "base/key_macros.h"
#include "physics/evaluation.h"

#define SURFACE BOUNDARY "free_surface."
#define ANGLE                                                                                      \
    .uses = (USES_POSITION | USES_TIME | USES_LINE_SPEED | USES_ANY_FIELD), .range = RANGE_ANGLE

/* clang-format off */
static const Key keys[] = {
    {BOUNDARY "free_surface", "A surface against the outside, a hole or a second fluid.", MAP,
     CHOICE},
    {SURFACE "tension", "Surface tension, of x, y, t and fields.", OF_FIELDS, NOT_NEGATIVE, REQUIRED,
     INTO(tension)},
    {SURFACE "pressure", "Of the outside or the gas, of x, y, t and fields; 0 if left out.", OF_FIELDS,
     INTO(pressure)},
    {SURFACE "volume", "Of a hole: `constant`, or a value that may use t. The gas pressure is then "
     "an unknown.", .uses = USES_TIME, POSITIVE, WORDS("constant"), INTO(volume)},
    {SURFACE "gas", "A gas in the hole, whose p V^K is constant.", MAP},
    {SURFACE "gas.pressure", "Its absolute pressure at the volume that is drawn.", POSITIVE,
     REQUIRED, INTO(gas_pressure)},
    {SURFACE "gas.exponent", "K, which is 1 if the gas is isothermal, and 1.4 for adiabatic air."
     DEFAULT("1"), POSITIVE, INTO(gas_exponent)},
        {SURFACE "evaporation", "The speed at which the surface recedes through the liquid, of x, y, t "
     "and fields; negative to condense. Or a map.", MAP, OF_FIELDS, .flags = KEY_OR_EXPR,
     INTO(evaporation)},
    {SURFACE "evaporation.of", "Between two fluids that flow: the one that evaporates.", NAME,
     REQUIRED},
    {SURFACE "evaporation.speed", "The speed at which the surface recedes through that fluid.",
     OF_FIELDS, REQUIRED, INTO(evaporation)},
    {SURFACE "contact_angle",  "Angles at the walls that the surface meets or may reach.", MAP},
    {SURFACE "contact_angle.NAME", "Degrees at that wall or solid shape, of x, y, t, line_speed and "
     "fields; or the two angles of a hysteresis.", MAP, ANGLE, .flags = KEY_OR_EXPR},
    {SURFACE "contact_angle.NAME.advancing", "The line holds until its angle rises to this, of x, "
     "y, t, line_speed and fields.", ANGLE, REQUIRED},
    {SURFACE "contact_angle.NAME.receding", "The line holds until its angle falls to this, of x, "
     "y, t, line_speed and fields.", ANGLE, REQUIRED},
    NO_MORE_KEYS};
/* clang-format on */

static bool drives_flow(const Condition *self) {
    return (expr_uses(self->tension) & (USES_POSITION | USES_ANY_FIELD)) ||
           (expr_uses(self->pressure) & USES_ANY_FIELD) || self->evaporation;
}

static void add_surface(Evaluation *evaluation, const Condition *self, const Edge *edge,
                        const BoundaryPoint *at, BoundaryFlux *flux) {
    add_pressure(evaluation, edge, at, evaluate_dual(evaluation, self->pressure, at), flux);
    const Dual tension = evaluate_tension(evaluation, self, at);
    flux->stress =
        dual2_step(flux->stress, tension * at->radius * dual_inverse(at->length), at->tangent);
    const Axis axis = evaluation->model->problem->axisymmetric;
    if (axis)
        *(axis == AXIS_X ? &flux->force.y : &flux->force.x) += tension * at->length;
    const Dual2 drift = dual2_sub(at->u, at->mesh_velocity);
    flux->kinematic += dual2_dot(drift, at->normal);
    flux->drift = dual2_step(flux->drift, 1, drift);
}

const ConditionType free_surface_condition = {.name = "free_surface",
                                              .keys = keys,
                                              .traits = TRAIT_SURFACE,
                                              .drives = drives_flow,
                                              .flux = add_surface};
