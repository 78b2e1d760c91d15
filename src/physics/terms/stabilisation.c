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
#include "physics/terms/flow.h"

/* The cell Reynolds numbers at which the terms begin, and at which they are whole. */
static const double stabilised_from = 10, stabilised_fully = 20;

/* The factors of the second and third terms. Grad-div is strong because that also takes the
 * pressure's error out of the velocity, and then there is little divergence left for it to
 * dissipate. */
static const double grad_div_share = 3, eddy_share = 3;

IN_KERNEL Duals fade_in(Duals reynolds) {
    reynolds.value -= stabilised_from;
    return duals_smoothstep(duals_times(1 / (stabilised_fully - stabilised_from), reynolds));
}

/* s^2 */
IN_KERNEL Duals squared_speed(const CellBatch *cells, Pointwise p) {
    Duals carried = {{0}, {0}}, strained = carried;
    for (int i = 0; i < 2; i++) {
        carried = duals_fma(carried, relative_velocity(p, i), relative_velocity(p, i));
        for (int j = 0; j < 2; j++)
            strained = duals_fma(strained, gradient_of(p, OFFSET_U + i, j),
                                 gradient_of(p, OFFSET_U + i, j));
    }
    return duals_add(carried, duals_scale(cells->size * cells->size, strained));
}

IN_KERNEL void stabilisation(CellBatch *cells, Pointwise p) {
    const Strain strain = strain_at(p);
    const Duals viscosity = viscosity_at(cells, p, strain), square = squared_speed(cells, p);
    const Lanes h = cells->size, mass = cells->inertia * h,
                onset = stabilised_from * viscosity.value;
    const Lanes excess = mass * mass * square.value - onset * onset;
    if (!lanes_any_positive(excess))
        return;
    /* The other lanes may be at rest, so they take the speed 0 and its inverse 0. */
    const Duals over_speed = duals_inverse_sqrt(square, excess),
                speed = duals_mul(square, over_speed);
    Duals divisor = viscosity; /* which is 0 in a still cell */
    divisor.value += cells->still;
    const Duals fade = fade_in(duals_scale(mass, duals_mul(speed, duals_inverse(divisor))));
    const Duals d = divergence_of(strain), source = duals_scale(cells->inertia, duals_mul(fade, d));
    for (int i = 0; i < 2; i++)
        add_value_flux(p, OFFSET_U + i,
                       duals_times(0.5, duals_mul(source, value_of(p, OFFSET_U + i))));
    add_stress(p, duals_scale(grad_div_share * h, duals_mul(source, speed)),
               duals_scale(eddy_share * h * h * h, duals_mul(duals_mul(source, d), over_speed)),
               strain);
}

CELL_KERNEL(stabilisation_kernel, stabilisation)

static bool is_stabilised(const Evaluation *evaluation) {
    return evaluation->model->problem->stabilised &&
           problem_has_inertia(evaluation->model->problem);
}

const Term stabilisation_term = {.applies = is_stabilised, .cell = stabilisation_kernel};

/* With the acceleration a at fixed nodes,
 *     St dd/dt = div a - grad w : (grad u)^T + (a_r - u_r w_r/r)/r. */
IN_KERNEL Duals divergence_rate(Pointwise p) {
    Duals rate = duals_add(rate_gradient_of(p, OFFSET_U, 0), rate_gradient_of(p, OFFSET_U + 1, 1));
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            rate = duals_sub(rate, duals_mul(rate_gradient_of(p, OFFSET_X + i, j),
                                             gradient_of(p, OFFSET_U + j, i)));
    if (!p.point->axis)
        return rate;
    const int r = axis_radial(p.point->axis);
    const Duals swept = duals_mul(strain_at(p).hoop, rate_of(p, OFFSET_X + r));
    return duals_fma(rate, duals_sub(rate_of(p, OFFSET_U + r), swept), inverse_radius(p));
}

IN_KERNEL void divergence_inertia(CellBatch *cells, Pointwise p) {
    const Lanes mass = cells->density * cells->size * cells->size;
    const Lanes fade = fade_in(duals_constant(mass * cells->pace_over_viscosity)).value;
    add_isotropic_stress(p, duals_scale(mass * fade, divergence_rate(p)));
}

CELL_KERNEL(divergence_inertia_kernel, divergence_inertia)

static bool has_divergence_inertia(const Evaluation *evaluation) {
    const Model *model = evaluation->model;
    bool has = false;
    for (int k = 0; k < model->problem->fluid_count && model->problem->stabilised; k++) {
        const Fluid *fluid = &model->problem->fluids[k];
        has |= expr_value(fluid->density) * model->largest_cell * model->largest_cell *
                   evaluation->pace >
               stabilised_from * fluid_viscosity(fluid, evaluation->pace);
    }
    return has;
}

const Term divergence_inertia_term = {.applies = has_divergence_inertia,
                                      .cell = divergence_inertia_kernel,
                                      .reads_rate_gradients = true};
