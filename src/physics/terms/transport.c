/* The scalars in the fluids, on a mesh that moves with velocity w:
 *
 *     capacity (St dc/dt + (u - w).grad c) = div (diffusivity grad c) + source.
 *
 * This form keeps a uniform field uniform. physics/totals.h keeps what should be conserved. */
#include "physics/scalars.h"
#include "physics/terms/flow.h"
#include "physics/terms/peclet.h"

static bool applies(const Evaluation *evaluation) {
    const Problem *problem = evaluation->model->problem;
    bool any = false;
    for (const Scalar *scalar = problem->scalars; scalar < scalars_end(problem); scalar++)
        any |= !scalar->on_surfaces;
    return any;
}

/* One member of the media, in each lane that has it. */
IN_KERNEL Duals coefficient_of(CellBatch *cells, Pointwise p, const Scalar *scalar, size_t member,
                               Duals shear_rate, const char *what) {
    const Expr *laws[LANES] = {0};
    for (int g = 0; g < cells->group_count; g++)
        laws[g] =
            *(Expr *const *)(const void *)((const char *)&scalar->media[cells->groups[g].fluid] +
                                           member);
    return law_at(cells, p, laws, shear_rate, what);
}

#define COEFFICIENT(member, what)                                                                  \
    coefficient_of(cells, p, scalar, offsetof(Medium, member), flow->shear_rate, what)

/* What all scalars see of the flow. */
typedef struct {
    Duals drift[2];     /* past the nodes */
    Duals speed_square; /* with the change of the velocity across the cell */
    Duals shear_rate;
} Carrier;

IN_KERNEL Carrier carrier_at(const CellBatch *cells, Pointwise p) {
    const Lanes flows = 1 - cells->still,
                least = upwind_least_rate(cells->evaluation) * cells->size;
    Carrier flow = {.speed_square = duals_constant(least * least)};
    for (int i = 0; i < 2; i++) {
        flow.drift[i] =
            duals_sub(duals_scale(flows, value_of(p, OFFSET_U + i)), rate_of(p, OFFSET_X + i));
        flow.speed_square = duals_fma(flow.speed_square, flow.drift[i], flow.drift[i]);
        for (int j = 0; j < 2; j++) {
            const Duals change = duals_scale(flows * cells->size, gradient_of(p, OFFSET_U + i, j));
            flow.speed_square = duals_fma(flow.speed_square, change, change);
        }
    }
    if (cells->evaluation->model->problem->scalars_read_shear)
        flow.shear_rate = duals_scale(flows, shear_rate_of(strain_at(p), 0));
    return flow;
}

/* `residual` lacks the diffusion, of which the part with the diffusivity's gradient stays out. */
IN_KERNEL void add_upwinding(const CellBatch *cells, Pointwise p, int c, const Carrier *flow,
                             Duals capacity, Duals diffusivity, Duals residual) {
    const Lanes mass = capacity.value * cells->size, onset = upwind_from * diffusivity.value;
    const Lanes excess = mass * mass * flow->speed_square.value - onset * onset;
    if (!lanes_any_positive(excess))
        return;
    const Duals over_speed = duals_inverse_sqrt(flow->speed_square, excess);
    const Duals over_capacity = duals_inverse_sqrt(duals_mul(capacity, capacity), excess);
    Duals fade =
        duals_scale(-1 / cells->size, duals_mul(duals_mul(diffusivity, over_speed), over_capacity));
    fade.value += 1 / upwind_from;
    fade = duals_smoothstep(duals_times(1 / (1 / upwind_from - 1 / upwind_fully), fade));
    Duals laplacian = laplacian_of(p, c);
    if (p.point->axis)
        laplacian =
            duals_fma(laplacian, gradient_of(p, c, axis_radial(p.point->axis)), inverse_radius(p));
    const Duals tau = duals_scale(upwind_share * cells->size, duals_mul(fade, over_speed));
    const Duals weighted = duals_mul(tau, duals_sub(residual, duals_mul(diffusivity, laplacian)));
    for (int j = 0; j < 2; j++)
        add_gradient_flux(p, c, j, duals_mul(weighted, flow->drift[j]));
}

IN_KERNEL void add_scalar(CellBatch *cells, Pointwise p, const Scalar *scalar,
                          const Carrier *flow) {
    const int c = scalar->offset;
    const Duals capacity = COEFFICIENT(capacity, "capacity");
    const Duals diffusivity = COEFFICIENT(diffusivity, "diffusivity");
    Duals rate = rate_of(p, c);
    for (int j = 0; j < 2; j++) {
        rate = duals_fma(rate, flow->drift[j], gradient_of(p, c, j));
        add_gradient_flux(p, c, j, duals_mul(diffusivity, gradient_of(p, c, j)));
    }
    const Duals residual = duals_sub(duals_mul(capacity, rate), COEFFICIENT(source, NULL));
    add_value_flux(p, c, residual);
    if (cells->evaluation->model->problem->stabilised)
        add_upwinding(cells, p, c, flow, capacity, diffusivity, residual);
}

IN_KERNEL void transport(CellBatch *cells, Pointwise p) {
    const Problem *problem = cells->evaluation->model->problem;
    const Carrier flow = carrier_at(cells, p);
    for (const Scalar *scalar = problem->scalars; scalar < scalars_end(problem); scalar++)
        if (!scalar->on_surfaces)
            add_scalar(cells, p, scalar, &flow);
}

CELL_KERNEL(kernel, transport)

static bool is_thread_safe(const Problem *problem) {
    bool safe = true;
    for (const Scalar *scalar = problem->scalars; scalar < scalars_end(problem); scalar++)
        for (int k = 0; k < problem->fluid_count && !scalar->on_surfaces; k++) {
            const Medium *medium = &scalar->media[k];
            safe &= expr_is_thread_safe(medium->capacity) &&
                    expr_is_thread_safe(medium->diffusivity) && expr_is_thread_safe(medium->source);
        }
    return safe;
}

const Term transport_term = {.applies = applies, .cell = kernel, .is_thread_safe = is_thread_safe};
