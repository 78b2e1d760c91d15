#include "simulation/checks/multipliers.h"

#include "fem/sample.h"
#include "physics/scales.h"
#include "physics/wedge.h"

double given_speed(const Model *model, const double *state) {
    double speed = 0;
    for (int i = 0; i < model->dirichlet.count; i++)
        if (model->dirichlet.list[i].freedom == 0)
            speed = fmax(speed, vec_length(state_velocity(state)[model->dirichlet.list[i].node]));
    return speed;
}

Status check_centroid_multipliers(Simulation *self, const double *state) {
    const Model *model = current_model(self);
    const Scales scales = scales_of(model, state, current_time(self));
    const double given = given_speed(model, state);
    /* With nothing but tension to drive it, all flow is spurious. */
    const double spurious = 1e-5 * scales.tension / scales.viscosity + 1e-12 * scales.drive;
    const double limit = fmax(1e-3 * scales.speed, given > 0 ? 0 : spurious);
    for (const GlobalUnknown *global = model->globals;
         global < model->globals + model->global_count; global++)
        if (global->kind == CENTROID_MULTIPLIER && fabs(state[global->dof]) > limit)
            return FAIL(
                &self->error, STATUS_FAILED,
                "there is no steady state: '%s' would move, at (%g, %g); use a transient stage, "
                "or move the walls so that it stays in place",
                body_name(model, global->body), state[global->dof] * global->axis.x + 0,
                state[global->dof] * global->axis.y + 0);
    return STATUS_OK;
}

Status check_rigid_body_multipliers(Simulation *self, const double *state) {
    const Model *model = current_model(self);
    for (const GlobalUnknown *global = model->globals;
         global < model->globals + model->global_count; global++) {
        if (global->kind != RIGID_BODY_MULTIPLIER || state[global->dof] == 0)
            continue;
        const bool turns = vec_length(global->axis) == 0;
        const double stress = fabs(state[global->dof]) * (turns ? 1 : model->length);
        if (stress > 1e-4 * scales_of(model, state, current_time(self)).stress)
            return FAIL(&self->error, STATUS_FAILED,
                        "a net %s acts on '%s', and no wall resists it; add one that does, or give "
                        "the fluid a density and use a transient stage",
                        turns ? "torque" : "force", body_name(model, global->body));
    }
    return STATUS_OK;
}

/* The sine of the largest angle between the wall at an end and the surface that ends there. */
static double steepest_slope(const Model *model, const End *end, const Vec2 *x) {
    const Surfaces *surfaces = &model->surfaces;
    double slope = 0;
    for (const Chain *chain = surfaces->chains; chain < surfaces->chains + surfaces->chain_count;
         chain++)
        if (chain->nodes[end->side ? chain->node_count - 1 : 0] == end->node)
            for (int i = 0; i < chain->node_count; i++)
                slope = fmax(slope, fabs(vec_dot(chain_normal(chain, x, i), end->tangent)));
    return slope;
}

/* A surface that is tangent to its wall grows steeper away from it. One that is steepest at its end
 * has a shape only by the angle there, and goes on thinning as that falls. */
Status check_spreading(Simulation *self) {
    const double thin = 6 * THINNEST_WEDGE, steeper = 1.5;
    const Model *model = current_model(self);
    const Vec2 *x = model_position(model, current_state(self));
    const Surfaces *surfaces = &model->surfaces;
    for (const End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++) {
        const Edge *edge = &model->mesh->edges[end->edge];
        const ExprPoint at = {.x = x[end->node].x, .y = x[end->node].y, .t = current_time(self)};
        const Vec2 tangent = vec_unit(sample_edge(edge->node, x, end->side).tangent);
        const double slope = fabs(vec_cross(tangent, end->tangent));
        if (!end->angle || slope > thin)
            continue;
        const double angle = expr_eval(end->angle, &at) * M_PI / 180;
        const int body = model->bodies.of_piece[edge->piece][angle < M_PI / 2 ? LEFT : RIGHT];
        if (fmin(angle, M_PI - angle) < THINNEST_WEDGE && body != NONE &&
            steepest_slope(model, end, x) < steeper * slope)
            return FAIL(&self->error, STATUS_FAILED,
                        "at a contact angle of %g, '%s' spreads into a film without end; keep the "
                        "angle at least 0.5 degrees from 0 and 180, or use a transient stage",
                        angle * 180 / M_PI, body_name(model, body));
    }
    return STATUS_OK;
}

void warn_of_lost_momentum(Simulation *self) {
    const Model *model = current_model(self);
    const Scales scales = current_scales(self);
    for (int i = 0; i < model->global_count; i++)
        if (model->globals[i].kind == RIGID_BODY_MULTIPLIER && scales.density > 0 &&
            scales.speed > 1e-3 * scales.drive)
            simulation_warn(
                self,
                "no wall holds '%s', so a steady solve gives it no mean motion or spin; it does "
                "not keep the momentum that it had",
                body_name(model, model->globals[i].body));
}
