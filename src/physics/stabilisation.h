/* What the momentum equation gains where a cell is too large for viscosity to rule it. Each term
 * is a multiple of d = div u, which is 0 for the true flow and O(h^2) for the discrete one, so the
 * element keeps its order.
 *
 *     rho d u / 2               makes advection conserve energy on a moving mesh (Temam 1968)
 *     -grad (rho s h d)         damps the divergence that the pressure cannot see (grad-div)
 *     rho h^3 d^2 / s           an eddy viscosity, which damps what the mesh cannot resolve
 *     -grad (rho h^2 St dd/dt)  keeps the pressure's error from stirring that divergence up
 *
 * Here h is the cell's size and s^2 = |u - w|^2 + h^2 |grad u|^2. The first three fade in with the
 * cell's Reynolds number rho s h / mu; below that, viscosity takes more energy than advection can
 * add. The last is a mass and not a friction, so it acts on the smallest wave without damping it.
 * It fades in with rho h^2 / (mu T), where T is the time in which the flow changes. */
#pragma once

#include "fem/cell_integral.h"

/* The cell Reynolds numbers at which the terms begin, and at which they are whole. */
static const double stabilised_from = 10, stabilised_fully = 20;

/* The factors of the second and third terms. Grad-div is strong because that also takes the
 * pressure's error out of the velocity, and then there is little divergence left for it to
 * dissipate. */
static const double grad_div_share = 3, eddy_share = 3;

/* From 0 to 1, smoothly. */
static inline double stabilisation_fade(double reynolds) {
    const double z = (reynolds - stabilised_from) / (stabilised_fully - stabilised_from);
    return z > 0 ? (z < 1 ? z * z * (3 - 2 * z) : 1) : 0;
}

/* What stabilisation_add leaves for stabilisation_add_change, at one point. */
typedef struct {
    Lanes size, inverse_speed;
    Lanes density;       /* times the fade */
    Lanes density_slope; /* its derivative by the logarithm of the Reynolds number */
    Lanes bulk, eddy;    /* s h and h^3/s, each times its share */
} Stabiliser;

IN_KERNEL void flow_divergence(const FlowPoint *flow, Lanes *divergence) {
    *divergence = flow->gradient[0][0] + flow->gradient[1][1] + flow->hoop;
}

IN_KERNEL void add_viscous_stress(const FlowPoint *flow, const Lanes *viscosity, Flux *flux) {
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            flux->stress[i][j] += *viscosity * (flow->gradient[i][j] + flow->gradient[j][i]);
    flux->hoop += 2 * *viscosity * flow->hoop;
}

/* The bilinear form of which s^2 is the square. */
IN_KERNEL void speed_product(const FlowPoint *a, const FlowPoint *b, const Lanes *size,
                             Lanes *product) {
    Lanes carried = {0}, strained = {0};
    for (int i = 0; i < 2; i++) {
        carried += (a->u[i] - a->mesh_velocity[i]) * (b->u[i] - b->mesh_velocity[i]);
        strained += a->gradient[i][0] * b->gradient[i][0] + a->gradient[i][1] * b->gradient[i][1];
    }
    *product = carried + *size * *size * strained;
}

/* Whether any lane needs the terms at this point. */
IN_KERNEL bool stabilisation_is_needed(const FlowPoint *at, const Lanes *size, const Lanes *density,
                                       const Lanes *viscosity) {
    Lanes square;
    speed_product(at, at, size, &square);
    const Lanes inertia = *density * *size, onset = stabilised_from * *viscosity;
    const Lanes excess = inertia * inertia * square - onset * onset;
    bool needed = false;
    for (int lane = 0; lane < LANES; lane++)
        needed |= excess[lane] > 0;
    return needed;
}

IN_KERNEL void stabiliser_make(const FlowPoint *at, const Lanes *size, const Lanes *density,
                               const Lanes *viscosity, Stabiliser *self) {
    const double range = stabilised_fully - stabilised_from;
    Lanes speed;
    speed_product(at, at, size, &speed);
    for (int lane = 0; lane < LANES; lane++)
        speed[lane] = sqrt(speed[lane]);
    const Lanes reynolds = *density * speed * *size / *viscosity;
    Lanes z = (reynolds - stabilised_from) / range, inverse = 1 / speed;
    for (int lane = 0; lane < LANES; lane++) {
        inverse[lane] = z[lane] > 0 ? inverse[lane] : 0;
        z[lane] = z[lane] > 0 ? (z[lane] < 1 ? z[lane] : 1) : 0;
    }
    for (int lane = 0; lane < LANES; lane++)
        self->density_slope[lane] =
            z[lane] > 0 ? (*density)[lane] * 6 * z[lane] * (1 - z[lane]) * reynolds[lane] / range
                        : 0;
    self->size = *size;
    self->inverse_speed = inverse;
    self->density = *density * z * z * (3 - 2 * z);
    self->bulk = grad_div_share * speed * *size;
    self->eddy = eddy_share * *size * *size * *size * inverse;
}

IN_KERNEL void add_isotropic_stress(const Lanes *stress, Flux *flux) {
    flux->stress[0][0] += *stress;
    flux->stress[1][1] += *stress;
    flux->hoop += *stress;
}

IN_KERNEL void stabilisation_add(const Stabiliser *self, const FlowPoint *at, Flux *flux) {
    Lanes divergence;
    flow_divergence(at, &divergence);
    const Lanes source = self->density * divergence;
    const Lanes stress = source * self->bulk, viscosity = source * divergence * self->eddy;
    for (int i = 0; i < 2; i++)
        flux->force[i] += 0.5 * source * at->u[i];
    add_isotropic_stress(&stress, flux);
    add_viscous_stress(at, &viscosity, flux);
}

/* `thinning` is the relative change of the fluid's viscosity. */
IN_KERNEL void stabilisation_add_change(const Stabiliser *self, const FlowPoint *at,
                                        const FlowPoint *change, const Lanes *thinning,
                                        Flux *flux) {
    Lanes divergence, divergence_change, speeding;
    flow_divergence(at, &divergence);
    flow_divergence(change, &divergence_change);
    speed_product(at, change, &self->size, &speeding);
    speeding *= self->inverse_speed * self->inverse_speed; /* the relative change of s */
    const Lanes source = self->density * divergence;
    const Lanes source_change = self->density * divergence_change +
                                self->density_slope * (speeding - *thinning) * divergence;
    const Lanes stress_change = (source_change + source * speeding) * self->bulk;
    const Lanes viscosity = source * divergence * self->eddy;
    const Lanes viscosity_change =
        (source_change * divergence + source * divergence_change) * self->eddy -
        viscosity * speeding;
    for (int i = 0; i < 2; i++)
        flux->force[i] += 0.5 * (source_change * at->u[i] + source * change->u[i]);
    add_isotropic_stress(&stress_change, flux);
    add_viscous_stress(change, &viscosity, flux);
    add_viscous_stress(at, &viscosity_change, flux);
}
