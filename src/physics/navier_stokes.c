/* The Navier-Stokes equations on a mesh that moves with velocity w:
 *
 *     rho (St du/dt + (u - w).grad u) = f + div tau,    div u = 0,
 *     tau = -p I + 2 mu D,    D = (grad u + grad u^T)/2,
 *
 * where mu may depend on the shear rate sqrt(2 D:D), and f is the body force plus the part of
 * gravity that the pressure does not absorb. */
#include "physics/stabilisation.h"
#include "physics/terms.h"

/* THINNING is (d mu/d shear_rate)/shear_rate. FORCE_SLOPE + 2 i + j is d f_i/d x_j. */
enum {
    DENSITY,
    VISCOSITY,
    THINNING,
    FORCE_SLOPE,
    DIVERGENCE_INERTIA = FORCE_SLOPE + 4,
    STABILISER
};
_Static_assert(STABILISER + sizeof(Stabiliser) / sizeof(Lanes) <= MEMO_SIZE, "the memo is full");

/* 2 D:E, where D and E are the rates of strain of two flows. */
IN_KERNEL void strain_product(const FlowPoint *a, const FlowPoint *b, Lanes *product) {
    *product = 2 * (a->gradient[0][0] * b->gradient[0][0] + a->gradient[1][1] * b->gradient[1][1] +
                    a->hoop * b->hoop) +
               (a->gradient[0][1] + a->gradient[1][0]) * (b->gradient[0][1] + b->gradient[1][0]);
}

/* The terms that are linear in the flow at a given viscosity. */
IN_KERNEL void set_stokes_terms(const FlowPoint *flow, const Lanes *viscosity, Flux *flux) {
    flux->stress[0][0] = flux->stress[1][1] = flux->hoop = -flow->p;
    flux->stress[0][1] = flux->stress[1][0] = (Lanes){0};
    add_viscous_stress(flow, viscosity, flux);
    flux->source = -(flow->gradient[0][0] + flow->gradient[1][1] + flow->hoop);
}

/* Add (u - w).grad v, with u and w from the carrier and v from the load. */
IN_KERNEL void add_advection(const FlowPoint *carrier, const FlowPoint *load, Lanes sum[2]) {
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            sum[i] += (carrier->u[j] - carrier->mesh_velocity[j]) * load->gradient[i][j];
}

static void read_viscosity(Evaluation *evaluation, Batch *batch, int lane, int fluid) {
    for (int q = 0; q < batch->point_count; q++) {
        Lanes square;
        strain_product(&batch->at[q], &batch->at[q], &square);
        const double shear = sqrt(square[lane]);
        batch->memo[q][VISCOSITY][lane] = evaluate_viscosity(evaluation, fluid, shear);
        if (batch->linearised && shear > 0)
            batch->memo[q][THINNING][lane] =
                evaluate_viscosity_slope(evaluation, fluid, shear) / shear;
    }
}

static void add_body_force(Evaluation *evaluation, Batch *batch, int i, Flux *fluxes) {
    const Expr *force = evaluation->model->problem->body_force[i];
    const double width = evaluation->model->length;
    for (int q = 0; q < batch->point_count; q++)
        for (int lane = 0; lane < batch->count; lane++) {
            const Vec2 at = {batch->at[q].x[0][lane], batch->at[q].x[1][lane]};
            fluxes[q].force[i][lane] -= evaluate(evaluation, force, at);
            for (int j = 0; j < 2 && batch->linearised; j++)
                batch->memo[q][FORCE_SLOPE + 2 * i + j][lane] =
                    evaluate_slope(evaluation, force, at, (Vec2){j == 0, j == 1}, width);
        }
}

IN_KERNEL void read_fluids(Evaluation *evaluation, Batch *batch) {
    const Model *model = evaluation->model;
    Lanes density = {0}, viscosity = {0};
    int thinning[LANES]; /* the fluid, if its viscosity varies */
    for (int lane = 0; lane < LANES; lane++) {
        const int index = mesh_fluid(model->mesh, batch->cell[lane]);
        const Fluid *fluid = &model->problem->fluids[index];
        thinning[lane] = expr_uses(fluid->viscosity) ? index : NONE;
        density[lane] = expr_value(fluid->density);
        viscosity[lane] = thinning[lane] == NONE ? expr_value(fluid->viscosity) : INFINITY;
    }
    for (int q = 0; q < batch->point_count; q++) {
        batch->memo[q][DENSITY] = inertia_factor(&evaluation->instant->homotopy) * density;
        batch->memo[q][VISCOSITY] = viscosity;
        for (int k = THINNING; k < DIVERGENCE_INERTIA; k++)
            batch->memo[q][k] = (Lanes){0};
    }
    for (int lane = 0; lane < batch->count; lane++)
        if (thinning[lane] != NONE)
            read_viscosity(evaluation, batch, lane, thinning[lane]);
}

/* rho h^2, where viscosity cannot cross a cell of that size in the time that the flow takes to
 * change. */
static double divergence_inertia(const Evaluation *evaluation, int index, double size) {
    const Fluid *fluid = &evaluation->model->problem->fluids[index];
    const double inertia = expr_value(fluid->density) * size * size;
    return inertia * stabilisation_fade(inertia * evaluation->pace /
                                        fluid_viscosity(fluid, evaluation->pace));
}

static bool has_divergence_inertia(const Evaluation *evaluation) {
    const Model *model = evaluation->model;
    bool has = false;
    for (int fluid = 0; fluid < model->problem->fluid_count && model->problem->stabilised; fluid++)
        has |= divergence_inertia(evaluation, fluid, model->largest_cell) > 0;
    return has;
}

IN_KERNEL void add_divergence_inertia(const Evaluation *evaluation, Batch *batch, Flux *fluxes) {
    const Model *model = evaluation->model;
    Lanes inertia = {0};
    for (int lane = 0; lane < batch->count; lane++)
        inertia[lane] = divergence_inertia(evaluation, mesh_fluid(model->mesh, batch->cell[lane]),
                                           model->cell_size[batch->cell[lane]]);
    for (int q = 0; q < batch->point_count; q++) {
        const Lanes stress = inertia * batch->at[q].divergence_rate;
        batch->memo[q][DIVERGENCE_INERTIA] = inertia;
        add_isotropic_stress(&stress, &fluxes[q]);
    }
}

IN_KERNEL void stabilise(const Model *model, Batch *batch, Flux *fluxes) {
    Lanes size = {0};
    for (int lane = 0; lane < LANES; lane++)
        size[lane] = model->cell_size[batch->cell[lane]];
    for (int q = 0; q < batch->point_count && !batch->stabilised; q++)
        batch->stabilised = stabilisation_is_needed(&batch->at[q], &size, &batch->memo[q][DENSITY],
                                                    &batch->memo[q][VISCOSITY]);
    for (int q = 0; q < batch->point_count && batch->stabilised; q++) {
        Lanes *memo = batch->memo[q];
        Stabiliser *stabiliser = (Stabiliser *)&memo[STABILISER];
        stabiliser_make(&batch->at[q], &size, &memo[DENSITY], &memo[VISCOSITY], stabiliser);
        stabilisation_add(stabiliser, &batch->at[q], &fluxes[q]);
    }
}

KERNEL void flux(void *data, Batch *batch, Flux *fluxes) {
    Evaluation *evaluation = data;
    const Problem *problem = evaluation->model->problem;
    const Vec2 absorbed = model_static_gravity(evaluation->model);
    const double inertia =
        inertia_factor(&evaluation->instant->homotopy); /* which scales DENSITY */
    const double gravity[2] = {(expr_value(problem->gravity[0]) - absorbed.x) / inertia,
                               (expr_value(problem->gravity[1]) - absorbed.y) / inertia};
    read_fluids(evaluation, batch);
    for (int q = 0; q < batch->point_count; q++) {
        const FlowPoint *at = &batch->at[q];
        Lanes acceleration[2] = {at->acceleration[0], at->acceleration[1]};
        add_advection(at, at, acceleration);
        for (int i = 0; i < 2; i++)
            fluxes[q].force[i] = batch->memo[q][DENSITY] * (acceleration[i] - gravity[i]);
        set_stokes_terms(at, &batch->memo[q][VISCOSITY], &fluxes[q]);
    }
    if (batch->has_divergence_rate)
        add_divergence_inertia(evaluation, batch, fluxes);
    batch->stabilised = false;
    if (problem->stabilised && problem_has_inertia(problem))
        stabilise(evaluation->model, batch, fluxes);
    for (int i = 0; i < 2; i++)
        if (problem->body_force[i])
            add_body_force(evaluation, batch, i, fluxes);
}

KERNEL void flux_change(const Batch *batch, const FlowPoint *changes, Flux *restrict fluxes) {
    for (int q = 0; q < batch->point_count; q++) {
        const FlowPoint *at = &batch->at[q], *change = &changes[q];
        const Lanes *memo = batch->memo[q];
        Lanes acceleration[2] = {change->acceleration[0], change->acceleration[1]};
        add_advection(change, at, acceleration);
        add_advection(at, change, acceleration);
        for (int i = 0; i < 2; i++)
            fluxes[q].force[i] = memo[DENSITY] * acceleration[i] -
                                 memo[FORCE_SLOPE + 2 * i] * change->x[0] -
                                 memo[FORCE_SLOPE + 2 * i + 1] * change->x[1];
        set_stokes_terms(change, &memo[VISCOSITY], &fluxes[q]);
        Lanes viscosity_change;
        strain_product(at, change, &viscosity_change);
        viscosity_change *= memo[THINNING];
        add_viscous_stress(at, &viscosity_change, &fluxes[q]);
        if (batch->has_divergence_rate) {
            const Lanes stress = memo[DIVERGENCE_INERTIA] * change->divergence_rate;
            add_isotropic_stress(&stress, &fluxes[q]);
        }
        if (!batch->stabilised)
            continue;
        const Lanes thinning = viscosity_change / memo[VISCOSITY];
        stabilisation_add_change((const Stabiliser *)&memo[STABILISER], at, change, &thinning,
                                 &fluxes[q]);
    }
}

CellTerms navier_stokes_terms(Evaluation *evaluation) {
    const Problem *problem = evaluation->model->problem;
    const unsigned uses = expr_uses(problem->body_force[0]) | expr_uses(problem->body_force[1]);
    const bool thread_safe = uses == 0 && problem_is_newtonian(problem);
    return (CellTerms){evaluation, flux, flux_change, thread_safe,
                       has_divergence_inertia(evaluation)};
}
