/* The angle that a case gives at a contact line, and the pull that imposes it. */
#pragma once

#include "physics/evaluation.h"

/* A law's value in degrees. `speed` is what the case calls line_speed. */
static inline double angle_law(const Expr *law, Vec2 at, double t, double speed) {
    return expr_eval(law, &(ExprPoint){.x = at.x, .y = at.y, .t = t, .s = speed});
}

/* The law by which a line moves that way; NULL for 90 degrees. */
static inline const Expr *end_law(const End *end, LineMotion motion) {
    return end->receding && motion == LINE_RECEDES ? end->receding : end->angle;
}

/* The wall's unit tangent, which turns as the end slides. The fluid is on its left. */
Dual2 contact_wall_tangent(const End *end, const BoundaryPoint *at);

/* The force on a line that moves that way, as an EndFlux has it. */
Dual2 contact_pull(Evaluation *evaluation, const End *end, LineMotion motion,
                   const BoundaryPoint *at);

/* The speed of the fluid at a line over its wall, away from the fluid on the surface's left. With
 * hysteresis it is 0 unless the line moves that way. */
double contact_speed(const Model *model, const End *end, const double *state, double t);

/* In degrees, at that speed, and not yet kept within 0 and 180. */
double contact_given_angle(const Model *model, const End *end, const double *state, double t);

/* Bad input if a receding angle lies above its advancing one, for a line at rest at this point. */
Status contact_check_order(const Expr *advancing, const Expr *receding, Vec2 at, double t,
                           Error *error);
