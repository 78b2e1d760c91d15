/* The quantities of a flow at a point, which several terms are made of. */
#pragma once

#include "physics/term.h"

/* u - w, where w is the mesh velocity. */
IN_KERNEL Duals relative_velocity(Pointwise p, int i) {
    return duals_sub(value_of(p, OFFSET_U + i), rate_of(p, OFFSET_X + i));
}

/* St du/dt + (u - w).grad u */
IN_KERNEL Duals acceleration_at(Pointwise p, int i) {
    Duals acceleration = rate_of(p, OFFSET_U + i);
    for (int j = 0; j < 2; j++)
        acceleration =
            duals_fma(acceleration, relative_velocity(p, j), gradient_of(p, OFFSET_U + i, j));
    return acceleration;
}

/* The rate of strain D. */
typedef struct {
    Duals xx, yy;
    Duals shear; /* 2 D_xy */
    Duals hoop;  /* u_r/r if axisymmetric, else 0 */
} Strain;

IN_KERNEL Strain strain_at(Pointwise p) {
    Strain strain = {.xx = gradient_of(p, OFFSET_U, 0),
                     .yy = gradient_of(p, OFFSET_U + 1, 1),
                     .shear =
                         duals_add(gradient_of(p, OFFSET_U, 1), gradient_of(p, OFFSET_U + 1, 0))};
    if (p.point->axis)
        strain.hoop =
            duals_mul(value_of(p, OFFSET_U + axis_radial(p.point->axis)), inverse_radius(p));
    return strain;
}

IN_KERNEL Duals divergence_of(Strain strain) {
    return duals_add(duals_add(strain.xx, strain.yy), strain.hoop);
}

/* sqrt(2 D:D + least^2) */
IN_KERNEL Duals shear_rate_of(Strain strain, double least) {
    Duals normal = duals_mul(strain.xx, strain.xx);
    normal = duals_fma(normal, strain.yy, strain.yy);
    normal = duals_fma(normal, strain.hoop, strain.hoop);
    Duals square = duals_fma(duals_times(2, normal), strain.shear, strain.shear);
    square.value += least * least;
    return duals_sqrt(square);
}

IN_KERNEL Duals viscosity_at(CellBatch *cells, Pointwise p, Strain strain) {
    Duals viscosity = duals_constant(cells->viscosity);
    if (!cells->viscosity_varies)
        return viscosity;
    const Duals rate = shear_rate_of(strain, cells->evaluation->instant->homotopy.least_shear);
    const unsigned sheared = lanes_positive(rate.value);
    for (const LaneGroup *group = cells->groups; group < cells->groups + cells->group_count;
         group++) {
        const Expr *law = cells->evaluation->model->problem->fluids[group->fluid].viscosity;
        if (!expr_uses(law))
            continue;
        const unsigned mask = expr_uses(law) & USES_SHEAR ? group->mask & sheared : group->mask;
        viscosity = duals_select(mask, expression_at(cells, p, law, mask, rate), viscosity);
        if (!p.differentiates)
            cell_batch_check(
                cells, p.point,
                &(LaneValues){law, "viscosity", group->mask, &viscosity.value, &rate.value}, true);
    }
    return viscosity;
}

IN_KERNEL void add_isotropic_stress(Pointwise p, Duals stress) {
    for (int i = 0; i < 2; i++)
        add_gradient_flux(p, OFFSET_U + i, i, stress);
    if (p.point->axis)
        add_value_flux(p, OFFSET_U + axis_radial(p.point->axis),
                       duals_mul(stress, inverse_radius(p)));
}

/* Add the divergence of the stress `isotropic` I + 2 `viscosity` D to the momentum equation. */
IN_KERNEL void add_stress(Pointwise p, Duals isotropic, Duals viscosity, Strain strain) {
    const Duals twice = duals_times(2, viscosity), shear = duals_mul(viscosity, strain.shear);
    add_gradient_flux(p, OFFSET_U, 0, duals_fma(isotropic, twice, strain.xx));
    add_gradient_flux(p, OFFSET_U, 1, shear);
    add_gradient_flux(p, OFFSET_U + 1, 0, shear);
    add_gradient_flux(p, OFFSET_U + 1, 1, duals_fma(isotropic, twice, strain.yy));
    if (p.point->axis)
        add_value_flux(p, OFFSET_U + axis_radial(p.point->axis),
                       duals_mul(duals_fma(isotropic, twice, strain.hoop), inverse_radius(p)));
}
