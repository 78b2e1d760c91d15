#include "simulation/holds.h"

#include "physics/scales.h"

static double given_speed(const Model *model, const double *state) {
    double speed = 0;
    for (int i = 0; i < model->restraints.count; i++)
        if (model->restraints.list[i].freedom == 0)
            speed = fmax(speed, vec_length(state_velocity(state)[model->restraints.list[i].node]));
    return speed;
}

Status check_drifts(Simulation *self, const double *state) {
    const Model *model = current_model(self);
    const Scales scales = scales_of(model, state, current_time(self));
    const double given = given_speed(model, state);
    /* With nothing but tension to drive it, all flow is spurious. */
    const double spurious = 1e-5 * scales.tension / scales.viscosity + 1e-12 * scales.drive;
    const double limit = fmax(1e-3 * scales.speed, given > 0 ? 0 : spurious);
    for (const Scalar *scalar = model->scalars; scalar < model->scalars + model->scalar_count;
         scalar++)
        if (scalar->kind == SCALAR_DRIFT && fabs(state[scalar->slot]) > limit)
            return FAIL(
                &self->error, STATUS_FAILED,
                "there is no steady state: '%s' would move, at (%g, %g); use a transient stage, "
                "or move the walls so that it stays in place",
                body_name(model, scalar->body), state[scalar->slot] * scalar->axis.x + 0,
                state[scalar->slot] * scalar->axis.y + 0);
    return STATUS_OK;
}

Status check_braces(Simulation *self, const double *state) {
    const Model *model = current_model(self);
    for (const Scalar *scalar = model->scalars; scalar < model->scalars + model->scalar_count;
         scalar++) {
        if (scalar->kind != SCALAR_BRACE || state[scalar->slot] == 0)
            continue;
        const bool turns = vec_length(scalar->axis) == 0;
        const double stress = fabs(state[scalar->slot]) * (turns ? 1 : model->length);
        if (stress > 1e-4 * scales_of(model, state, current_time(self)).stress)
            return FAIL(&self->error, STATUS_FAILED,
                        "a net %s acts on '%s', and no wall resists it; add one that does, or give "
                        "the fluid a density and use a transient stage",
                        turns ? "torque" : "force", body_name(model, scalar->body));
    }
    return STATUS_OK;
}

void warn_of_braking(Simulation *self) {
    const Model *model = current_model(self);
    const Scales scales = scales_of(model, current_state(self), current_time(self));
    for (int i = 0; i < model->scalar_count; i++)
        if (model->scalars[i].kind == SCALAR_BRACE && scales.density > 0 &&
            scales.speed > 1e-3 * scales.drive)
            simulation_warn(
                self,
                "no wall holds '%s', so a steady solve gives it no mean motion or spin; it does "
                "not keep the momentum that it had",
                body_name(model, model->scalars[i].body));
}
