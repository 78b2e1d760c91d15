#include "simulation/stages/step_control.h"

#include "simulation/newest.h"

/* Of the time in which the flow changes much. */
static const double start_share = 0.01;

/* Steps aim below the tolerance, since a rejection wastes a whole solve, and further below after
 * one. For the same reason a step is kept if it was only slightly too long. */
static const double safety_factor = 0.85, rejection_safety_factor = 0.8, least_kept_factor = 0.9;

/* BDF2 is zero-stable while steps grow by less than 1 + sqrt(2). An estimate that asks for a far
 * shorter step is outside the range of its power law. */
static const double max_growth = 2, min_factor = 0.1;

/* A step that stays the same keeps its factorised Jacobian, which is worth more than this growth.
 */
static const double dead_band = 1.15;

/* The floor on the speed that errors are relative to, so that fluid at rest does not ask for ever
 * shorter steps. It has shares of the highest speed so far, for flows that die or reverse; of the
 * capillary speed, for spurious currents; and of the speed that the stresses would drive, for what
 * Newton's method leaves. */
static const double peak_share = 0.1, capillary_share = 3e-4, drive_share = 1e-6;

/* Velocities may jump, as when a valve opens, and no step resolves that. A jump does no harm within
 * a step of this many times the tolerance, in units of the flow's time. */
static const double harmless_step = 10;

/* A given step is cut only for a cusp, whose small cells a rough prediction would tangle. */
static const double cusp_tolerance = 1e-4;

/* A drop may dry so slowly that the time of its tension is lost in the digits of t. */
static const double least_share_of_time = 1e-9;

double step_control_start_span(const Plan *plan, double unit) {
    return plan->fixed > 0 ? plan->fixed : start_share * unit;
}

/* The error of the first step goes as its square. */
double step_control_first(const Plan *plan, double unit) {
    return plan->fixed > 0 ? plan->fixed : sqrt(plan->tolerance) * unit;
}

double step_control_factor(const Plan *plan, const System *system, const StepError *error,
                           double step, double highest_speed) {
    const Model *model = &system->model;
    const double power = 1.0 / error->order;
    if (plan->fixed > 0)
        return cusps_are_regularised(model) ? pow(cusp_tolerance / error->surface, power)
                                            : INFINITY;
    const Scales scales = scales_of(model, system->trial, newest_time(system) + step);
    const double speed = fmax(fmax(error->speed, scales.evaporation), peak_share * highest_speed) +
                         capillary_share * scales.capillary + drive_share * scales.drive;
    const double harmless = harmless_step * plan->tolerance * plan_time_unit(plan, model, &scales);
    const double by_velocity = pow(plan->slack * plan->tolerance * speed / error->velocity, power);
    return fmin(pow(plan->tolerance / error->surface, power),
                isnan(by_velocity) ? INFINITY : fmax(by_velocity, harmless / step));
}

bool step_control_rejects(double factor) {
    return factor < least_kept_factor;
}

double step_control_after_rejection(double step, double factor) {
    return step * fmax(rejection_safety_factor * factor, min_factor);
}

double step_control_after_acceptance(const Plan *plan, double proposed_step, double step,
                                     double factor) {
    const double next = step * fmin(safety_factor * factor, max_growth);
    if (plan->fixed > 0)
        return fmin(plan->fixed, next);
    const bool changes = next < proposed_step || next > dead_band * proposed_step;
    return fmin(changes ? next : proposed_step,
                plan->every > 0 ? plan->every : (plan->until - plan->start) / FEWEST_STEPS);
}

/* The steps before a change were cut short to reach it, and say nothing of those after it. The
 * first is the time in which the flow, or the tension, moves the shortest edge of a surface by its
 * length. */
double step_control_after_change(const Plan *plan, const System *system, double unit) {
    const Model *model = &system->model;
    const Scales scales = newest_scales(system);
    double edge = INFINITY;
    for (const Chain *chain = model->surfaces.chains;
         chain < model->surfaces.chains + model->surfaces.chain_count; chain++)
        for (int i = 0; i < chain->node_count - 1; i += 2)
            edge = fmin(edge, chain_spacing(chain, newest_positions(system), i));
    const double capillary =
        fmin(scales.tension / scales.viscosity, sqrt(scales.tension / (scales.density * edge)));
    return fmax(least_share_of_time * newest_time(system),
                fmin(step_control_first(plan, unit),
                     expr_value(model->problem->strouhal) * edge / (scales.speed + capillary)));
}
