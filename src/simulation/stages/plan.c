#include "simulation/stages/plan.h"

enum { DEFAULT_FRAMES = 50 };
static const double default_tolerance = 2e-5;

/* After a rupture the thresholds leave errors of their own, and its ripples would take half as many
 * steps again if the velocity had the usual tolerance. Surfaces keep it, or satellites would drift.
 */
static const double ruptured_slack = 4;

static const double sliver = 0.3;    /* of a step: what is shorter joins its neighbour */
static const double rounding = 1e-6; /* of an interval: a time so near its end is on it */

Plan plan_of(const Case *spec, const RunState *run) {
    const Stage *stage = &spec->stages[run->stage];
    const double resolution = spec->rules.resolution;
    const double tolerance = stage->tolerance ? expr_value(stage->tolerance) : default_tolerance;
    return (Plan){run->start,
                  expr_value(stage->until),
                  expr_value(stage->step) / resolution,
                  tolerance / pow(resolution, 3),
                  expr_value(spec->output.every),
                  run->ruptures > 0 && !stage->tolerance ? ruptured_slack : 1};
}

/* To 13 digits, so that 3 steps of 0.1 end at the 0.3 that a user writes. */
static double tidy(double t) {
    const double scale = pow(10, 12 - floor(log10(t)));
    return t > 0 && scale >= 1 && scale < 1e22 ? round(t * scale) / scale : t;
}

/* The first of start + k interval that is later than t. */
static double next_mark(double start, double interval, double t) {
    return tidy(start + interval * (floor((t - start) / interval + rounding) + 1));
}

/* The next time that a step must end on. */
static double next_goal(const Plan *plan, double t, double proposed_step) {
    double goal = plan->until;
    if (plan->every > 0) {
        const double near = sliver * fmin(proposed_step, plan->every);
        const double mark = next_mark(0, plan->every, t + (t == plan->start ? near : 0));
        goal = mark < goal - near ? mark : goal;
    }
    if (plan->fixed > 0) {
        const double mark = next_mark(plan->start, plan->fixed, t + sliver * proposed_step);
        goal = mark < goal - sliver * plan->fixed ? mark : goal;
    }
    return goal;
}

/* Steps to a goal are equal, so the last is no sliver. */
double plan_next_time(const Plan *plan, double t, double proposed_step) {
    const double goal = next_goal(plan, t, proposed_step),
                 count = ceil((goal - t) / proposed_step - rounding);
    return count <= 1 ? goal : t + (goal - t) / count;
}

bool plan_passes_frame(const Plan *plan, double from, double to) {
    if (plan->every > 0)
        return next_mark(0, plan->every, from) <= to;
    return next_mark(plan->start, (plan->until - plan->start) / DEFAULT_FRAMES, from) <= to;
}

double plan_time_unit(const Plan *plan, const Model *model, const Scales *scales) {
    const double span = plan->every > 0 ? FEWEST_STEPS * plan->every : plan->until - plan->start;
    return scales->stress > 0 || model->problem->scalar_count > 0
               ? fmin(span, scales_time(model, scales))
               : span;
}
