#include "physics/scales.h"

#include "physics/edge_variables.h"
#include "physics/scalars.h"

static double larger(double a, double b) {
    return a > b ? a : b;
}

/* If these are inlined, GCC keeps the running maximum in memory, which is much slower. */
__attribute__((noinline)) static double largest_square(const Vec2 *u, int count) {
    double square = 0;
    for (int i = 0; i < count; i++)
        square = larger(square, vec_dot(u[i], u[i]));
    return square;
}

__attribute__((noinline)) static double largest_magnitude(const double *values, int count) {
    double magnitude = 0;
    for (int i = 0; i < count; i++)
        magnitude = larger(magnitude, fabs(values[i]));
    return magnitude;
}

static double largest_tension(const Model *model, const Vec2 *x, double t) {
    double tension = 0;
    for (int c = 0; c < model->surfaces.chain_count; c++) {
        const Chain *chain = &model->surfaces.chains[c];
        const Vec2 at = x[chain->nodes[1]];
        tension = fmax(tension, expr_eval(model_condition(model, chain->first_edge)->tension,
                                          &(ExprPoint){.x = at.x, .y = at.y, .t = t}));
    }
    return tension;
}

static double evaporation_speed(const Model *model, const double *state, double t) {
    const Mesh *mesh = model->mesh;
    double speed = 0;
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        const Expr *law = piece_condition(model->problem, &mesh->layout.pieces[p])->evaporation;
        if (!law || mesh->first_edge[p] == mesh->first_edge[p + 1])
            continue;
        const Edge *edge = &mesh->edges[(mesh->first_edge[p] + mesh->first_edge[p + 1]) / 2];
        const Vec2 x = model_position(model, state)[edge->node[1]];
        speed = fmax(speed, fabs(edge_eval(model, state, edge, 0.5, law,
                                           (ExprPoint){.x = x.x, .y = x.y, .t = t})));
    }
    return speed;
}

/* The speed at which friction or inertia would balance a stress. */
static double driven_speed(const Model *model, const Scales *scales, double stress) {
    if (scales->viscosity == 0) /* every fluid is still */
        return 0;
    const double viscous = stress * model->length / scales->viscosity;
    return scales->density > 0 ? fmin(viscous, sqrt(stress / scales->density)) : viscous;
}

Scales scales_of(const Model *model, const double *state, double t) {
    const Problem *problem = model->problem;
    const Space *space = &model->space;
    const double length = model->length;
    const double square = largest_square(state_velocity(state), model->mesh->node_count);
    const double pressure = largest_magnitude(state_pressure(space, state), space->pressure_count);
    Scales scales = {.speed = sqrt(square),
                     .pressure = pressure,
                     .evaporation = evaporation_speed(model, state, t),
                     .tension = largest_tension(model, model_position(model, state), t)};
    for (const Fluid *fluid = problem->fluids; fluid < problem->fluids + problem->fluid_count;
         fluid++) {
        scales.density = fmax(scales.density, expr_value(fluid->density));
        scales.viscosity = fmax(scales.viscosity, fluid_viscosity(fluid, scales.speed / length));
    }
    const double gravity = vec_length(model_gravity(model));
    scales.stress =
        fmax(fmax(pressure, (scales.tension + scales.viscosity * scales.speed) / length),
             scales.density * (square + gravity * length));
    scales.drive = driven_speed(model, &scales, scales.stress);
    scales.capillary = driven_speed(model, &scales, scales.tension / length);
    return scales;
}

double scales_time(const Model *model, const Scales *scales) {
    const double diffusion =
        scales->density > 0 ? scales->viscosity / (scales->density * model->length) : 0;
    const double flow = fmax(fmax(scales->speed, scales->evaporation), scales->drive);
    const double speed =
        fmax(flow > 0 ? flow : diffusion, scalars_diffusivity(model) / model->length);
    return expr_value(model->problem->strouhal) * (speed > 0 ? model->length / speed : 1);
}

double scales_reach(const Model *model, const Chain *chain, const Vec2 *x, int i) {
    enum { EDGES_PER_FEATURE = 10 };
    const double feature = EDGES_PER_FEATURE * chain_spacing(chain, x, i);
    return fmin(model->length, fmax(feature, model->length / 5));
}

bool scales_is_static(const Model *model, const double *state, double t) {
    const double spurious_capillary_number = 1e-3;
    const Problem *problem = model->problem;
    int openings = 0;
    for (int boundary = 0; boundary < model->mesh->layout.boundary_count; boundary++) {
        if (condition_drives(&problem->conditions[boundary]))
            return false;
        openings += boundary_is_open(problem, &model->mesh->layout, boundary);
    }
    const Scales scales = scales_of(model, state, t);
    return openings < 2 && !problem->body_force[0] && !problem->body_force[1] &&
           !problem_has_variable_density(problem) &&
           scales.viscosity * scales.speed < spurious_capillary_number * scales.tension;
}
