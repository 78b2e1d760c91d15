/* A milder problem, from which a homotopy leads to the steady state of the true one. */
#pragma once

#include "physics/scales.h"

/* The easing at which the contact angles are those that a state has. */
Easing easing_begin(const Model *model, const double *state, const Scales *scales);

/* Go toward the true problem as far as the flow can follow in a step of so many times its scale. */
Easing easing_lessen(Easing easing, double step);

/* In radians. */
static inline Dual eased_angle(const Easing *easing, Dual angle) {
    if (creal(angle) < easing->least_angle)
        return easing->least_angle;
    return creal(angle) > M_PI - easing->least_supplement ? M_PI - easing->least_supplement : angle;
}

static inline double eased_shear(const Easing *easing, double shear_rate) {
    return easing->least_shear > 0 ? hypot(shear_rate, easing->least_shear) : shear_rate;
}
