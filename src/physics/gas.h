/* The polytropic gas in a bubble: p V^K = P0 V0^K, where V0 is the volume as drawn. V is the
 * volume that the surface encloses, so no constraint acts on it. */
#pragma once

#include "physics/model.h"

static inline double gas_law_pressure(const Model *model, const double *state, int body,
                                      double volume) {
    const Condition *gas = model->bodies.body[body].gas;
    const double drawn = body_dofs(model, state, body)[DOF_DRAWN_VOLUME];
    return expr_value(gas->gas_pressure) * pow(drawn / volume, expr_value(gas->gas_exponent));
}

/* -dp/dV */
static inline double gas_law_stiffness(const Model *model, const double *state, int body,
                                       double volume) {
    return expr_value(model->bodies.body[body].gas->gas_exponent) *
           gas_law_pressure(model, state, body, volume) / volume;
}
