#include "simulation/checks/multipliers.h"

/* A mesh that is not symmetric gives a body at rest a drift, of less than this share of the highest
 * speed. From the second share on, the body goes with the flow. */
static const double drift_share = 1e-3, carried_share = 0.1;

/* With nothing but tension to drive it, all flow is spurious. A drift then passes up to this
 * capillary number, plus the rounding of the speed that the stresses would drive. */
static const double spurious_capillary_number = 1e-5, rounding = 1e-12;

/* Likewise a mesh leaves a net force on a free body, of less than this share of the stress. */
static const double net_stress_share = 1e-4;

/* Fluid is at rest below this share of the speed that the stresses would drive. */
static const double rest_share = 1e-3;

double given_speed(const Model *model, const double *state) {
    double speed = 0;
    for (int i = 0; i < model->dirichlet.count; i++)
        if (model->dirichlet.list[i].freedom == 0)
            speed = fmax(speed, vec_length(state_velocity(state)[model->dirichlet.list[i].node]));
    return speed;
}

Status check_centroid_multipliers(const System *system, const double *state, Error *error) {
    const Model *model = &system->model;
    const Scales scales = scales_of(model, state, newest_time(system));
    const double given = given_speed(model, state);
    const double spurious =
        spurious_capillary_number * scales.tension / scales.viscosity + rounding * scales.drive;
    const double limit = fmax(drift_share * scales.speed, given > 0 ? 0 : spurious);
    for (const GlobalUnknown *global = model->globals;
         global < model->globals + model->global_count; global++)
        if (global->kind == CENTROID_MULTIPLIER && fabs(state[global->dof]) > limit)
            return FAIL(
                error, STATUS_FAILED,
                "there is no steady state: '%s' would move, at (%g, %g); use a transient stage, "
                "or move the walls so that it stays in place",
                body_name(model, global->body), state[global->dof] * global->axis.x + 0,
                state[global->dof] * global->axis.y + 0);
    return STATUS_OK;
}

Status check_rigid_body_multipliers(const System *system, const double *state, Error *error) {
    const Model *model = &system->model;
    for (const GlobalUnknown *global = model->globals;
         global < model->globals + model->global_count; global++) {
        if (global->kind != RIGID_BODY_MULTIPLIER || state[global->dof] == 0)
            continue;
        const bool turns = vec_length(global->axis) == 0;
        const double stress = fabs(state[global->dof]) * (turns ? 1 : model->length);
        if (stress > net_stress_share * scales_of(model, state, newest_time(system)).stress)
            return FAIL(error, STATUS_FAILED,
                        "a net %s acts on '%s', and no wall resists it; add one that does, or give "
                        "the fluid a density and use a transient stage",
                        turns ? "torque" : "force", body_name(model, global->body));
    }
    return STATUS_OK;
}

bool body_is_carried(const System *system) {
    const Model *model = &system->model;
    double speed = 0;
    for (int i = 0; i < model->global_count; i++)
        if (model->globals[i].kind == CENTROID_MULTIPLIER)
            speed = fmax(speed, fabs(newest_state(system)[model->globals[i].dof]));
    return speed > carried_share * newest_scales(system).speed;
}

void warn_of_lost_momentum(const System *system, Warnings *warnings) {
    const Model *model = &system->model;
    const Scales scales = newest_scales(system);
    for (int i = 0; i < model->global_count; i++)
        if (model->globals[i].kind == RIGID_BODY_MULTIPLIER && scales.density > 0 &&
            scales.speed > rest_share * scales.drive)
            warnings_add(
                warnings,
                "no wall holds '%s', so a steady solve gives it no mean motion or spin; it does "
                "not keep the momentum that it had",
                body_name(model, model->globals[i].body));
}
