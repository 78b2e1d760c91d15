/* The scalars on surfaces, whose nodes move with velocity w. With a the part of u - w along the
 * surface, the residual for a test function q is the integral of
 *
 *     (capacity (St dc/dt + c div_s w) - source) q + (diffusivity grad_s c - capacity c a).grad_s
 * q.
 *
 * This needs no curvature, and holds while the surface recedes by evaporation too. Nothing crosses
 * an end, except where the surface flows through an opening. */
#include "physics/scalars.h"
#include "physics/term.h"
#include "physics/terms/peclet.h"

static bool acts_on(const Model *model, int edge) {
    bool any = false;
    for (const Scalar *scalar = model->problem->scalars; scalar < scalars_end(model->problem);
         scalar++)
        any |= scalar_on_surface(scalar, model->mesh, &model->mesh->edges[edge]) != NULL;
    return any;
}

static Dual along(const BoundaryPoint *at, Dual2 vector) {
    return dual2_dot(vector, at->tangent) * dual_inverse(at->length);
}

/* div_s of a vector, given with its slope d/dz. */
static Dual divergence(Axis axis, const BoundaryPoint *at, Dual2 vector, Dual2 slope) {
    const Dual hoop =
        axis && creal(at->radius) > 0 ? dual_radius(axis, vector) * dual_inverse(at->radius) : 0;
    return along(at, slope) * dual_inverse(at->length) + hoop;
}

typedef struct {
    double capacity;
    Dual diffusivity, source;
} Coefficients;

/* tau a times the residual: see physics/terms/peclet.h. */
static Dual upwinding(const Evaluation *evaluation, const BoundaryPoint *at, const EdgeValues *c,
                      const Coefficients *own) {
    const Axis axis = evaluation->model->problem->axisymmetric;
    const Dual drift = along(at, dual2_sub(at->u, at->mesh_velocity)), h = at->length;
    const Dual least = upwind_least_rate(evaluation) * h;
    const Dual speed =
        dual_sqrt(drift * drift + dual2_dot(at->u_slope, at->u_slope) + least * least);
    if (!(own->capacity * creal(speed * h) > upwind_from * creal(own->diffusivity)))
        return 0;
    const Dual rise =
        (1 / upwind_from - own->diffusivity * dual_inverse(own->capacity * speed * h)) /
        (1 / upwind_from - 1 / upwind_fully);
    const Dual fade = creal(rise) < 1 ? rise * rise * (3 - 2 * rise) : 1;
    const Dual gradient = c->slope * dual_inverse(h);
    const Dual laplacian =
        c->bend * dual_inverse(h * h) +
        gradient * divergence(axis, at, dual2_scale(dual_inverse(h), at->tangent), (Dual2){0, 0});
    const Dual rate =
        c->rate + drift * gradient + c->value * divergence(axis, at, at->u, at->u_slope);
    return upwind_share * fade * h * dual_inverse(speed) * drift *
           (own->capacity * rate - own->source - own->diffusivity * laplacian);
}

static EdgeFlux flux_of(Evaluation *evaluation, const Medium *medium, const EdgeValues *c,
                        const BoundaryPoint *at) {
    const Problem *problem = evaluation->model->problem;
    const Coefficients own = {
        expr_value(medium->capacity),
        evaluate_not_negative(evaluation, medium->diffusivity, "diffusivity", at),
        evaluate_dual(evaluation, medium->source, at)};
    const Dual stretch =
        divergence(problem->axisymmetric, at, at->mesh_velocity, at->mesh_velocity_slope);
    const Dual carried = own.capacity * c->value * along(at, dual2_sub(at->u, at->mesh_velocity));
    const Dual upwind = problem->stabilised ? upwinding(evaluation, at, c, &own) : 0;
    return (EdgeFlux){
        at->radius * at->length * (own.capacity * (c->rate + c->value * stretch) - own.source),
        at->radius * (own.diffusivity * c->slope * dual_inverse(at->length) - carried + upwind)};
}

static void add_scalars(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                        BoundaryFlux *flux) {
    const Model *model = evaluation->model;
    for (const Scalar *scalar = model->problem->scalars; scalar < scalars_end(model->problem);
         scalar++) {
        const Medium *medium = scalar_on_surface(scalar, model->mesh, edge);
        if (!medium)
            continue;
        const EdgeFlux own = flux_of(evaluation, medium, &at->field[scalar->offset], at);
        flux->field[scalar->offset].value += own.value;
        flux->field[scalar->offset].slope += own.slope;
    }
}

static void add_end(Evaluation *evaluation, const Scalar *scalar, const End *end,
                    const BoundaryPoint *at, Dual *residual) {
    const Model *model = evaluation->model;
    const Medium *medium = scalar_on_surface(scalar, model->mesh, &model->mesh->edges[end->edge]);
    if (!medium)
        return;
    const ScalarCondition condition = scalar_end_condition(scalar, model->mesh, end);
    const Dual c = at->field[scalar->offset].value;
    Dual out = condition.value ? at->field[scalar->flux_offset].value
                               : evaluate_dual(evaluation, condition.flux, at);
    if (end_is_open(model, end))
        out += (end->side ? 1 : -1) * expr_value(medium->capacity) * c *
               along(at, dual2_sub(at->u, at->mesh_velocity));
    residual[scalar->offset] += at->radius * out;
    if (condition.value)
        residual[scalar->flux_offset] += c - evaluate_dual(evaluation, condition.value, at);
}

static void add_ends(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                     Dual *residual) {
    const Model *model = evaluation->model;
    const Surfaces *surfaces = &model->surfaces;
    for (const End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++)
        if (end->edge == model_edge_index(model, edge) && end->side == at->z &&
            end->kind != END_PERIODIC)
            for (const Scalar *scalar = model->problem->scalars;
                 scalar < scalars_end(model->problem); scalar++)
                add_end(evaluation, scalar, end, at, residual);
}

const Term surface_transport_term = {.acts_on = acts_on, .boundary = add_scalars, .node = add_ends};
