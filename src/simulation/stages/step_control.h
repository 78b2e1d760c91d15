/* The step-size controller: the length of the next time step, from the error of the last. */
#pragma once

#include "simulation/stages/plan.h"
#include "solve/stepper.h"

/* A time in which a flow that starts hardly changes, and the first step. `unit` is plan_time_unit.
 */
double step_control_start_span(const Plan *plan, double unit);
double step_control_first(const Plan *plan, double unit);

/* The factor by which the system's trial step could change and just meet the tolerance.
 * `highest_speed` is that of the stage so far. */
double step_control_factor(const Plan *plan, const System *system, const StepError *error,
                           double step, double highest_speed);

bool step_control_rejects(double factor);
double step_control_after_rejection(double step, double factor);

/* The step may have been shorter than proposed, so as to end on time. */
double step_control_after_acceptance(const Plan *plan, double proposed_step, double step,
                                     double factor);

/* The first step after a change of topology. */
double step_control_after_change(const Plan *plan, const System *system, double unit);
