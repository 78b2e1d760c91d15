/* A milder problem, from which a homotopy leads to the steady state of the true one. */
#pragma once

#include "physics/scales.h"
#include "physics/wedge.h"

/* The start of the homotopy, at which the contact angles are those that a state has. */
Homotopy homotopy_begin(const Model *model, const double *state, const Scales *scales);

/* Go toward the true problem as far as the flow can follow in a step of so many times its scale. */
Homotopy homotopy_advance(Homotopy homotopy, double step);

/* In radians. */
static inline Dual homotopy_angle(const Homotopy *homotopy, Dual angle) {
    const double least = fmax(homotopy->least_angle, THINNEST_WEDGE);
    const double most = M_PI - fmax(homotopy->least_supplement, THINNEST_WEDGE);
    if (creal(angle) < least)
        return least;
    return creal(angle) > most ? most : angle;
}
