/* A milder problem, from which a homotopy leads to the steady state of the true one. */
#pragma once

#include "physics/scales.h"
#include "physics/wedge.h"

/* The easing at which the contact angles are those that a state has. */
Easing easing_begin(const Model *model, const double *state, const Scales *scales);

/* Go toward the true problem as far as the flow can follow in a step of so many times its scale. */
Easing easing_lessen(Easing easing, double step);

/* In radians. */
static inline Dual eased_angle(const Easing *easing, Dual angle) {
    const double least = fmax(easing->least_angle, THINNEST_WEDGE);
    const double most = M_PI - fmax(easing->least_supplement, THINNEST_WEDGE);
    if (creal(angle) < least)
        return least;
    return creal(angle) > most ? most : angle;
}

static inline double eased_shear(const Easing *easing, double shear_rate) {
    return easing->least_shear > 0 ? hypot(shear_rate, easing->least_shear) : shear_rate;
}
