/* The Navier-Stokes equations on a mesh that moves with velocity w:
 *
 *     rho (St du/dt + (u - w).grad u) = rho g + div tau,    div u = 0,
 *     tau = -p I + 2 mu D,    D = (grad u + grad u^T)/2,
 *
 * where mu may depend on the shear rate sqrt(2 D:D), and g is the part of gravity that the pressure
 * does not absorb. */
#include "physics/terms/flow.h"

IN_KERNEL void navier_stokes(CellBatch *cells, Pointwise p) {
    const Vec2 gravity = cells->evaluation->gravity;
    const Strain strain = strain_at(p);
    const Duals viscosity = viscosity_at(cells, p, strain);
    for (int i = 0; i < 2; i++) {
        const Lanes weight = cells->density * (i ? gravity.y : gravity.x);
        add_value_flux(
            p, OFFSET_U + i,
            duals_sub(duals_scale(cells->inertia, acceleration_at(p, i)), duals_constant(weight)));
    }
    add_stress(p, duals_times(-1, value_of(p, OFFSET_P)), viscosity, strain);
    add_value_flux(p, OFFSET_P, duals_times(-1, divergence_of(strain)));
}

CELL_KERNEL(kernel, navier_stokes)

static bool is_thread_safe(const Problem *problem) {
    bool safe = true;
    for (int fluid = 0; fluid < problem->fluid_count; fluid++)
        safe &= expr_is_thread_safe(problem->fluids[fluid].viscosity);
    return safe;
}

const Term navier_stokes_term = {.cell = kernel, .is_thread_safe = is_thread_safe};
