#include "simulation/stages/step_recovery.h"

/* A failure gives no estimate of the step that would do. So many halvings gain nine decades. */
static const double failure_factor = 0.5;
enum { MAX_TRIES = 30 };

/* A step below this share of the time has only five digits. Near t = 0, a share of the stage stands
 * in for the time. */
static const double shortest_share = 1e-11, early_share = 1e-3;

/* One failure is blamed on the step, and the second on the mesh. */
enum { FAILURES_BEFORE_REMESH = 2 };

/* So is an error that stays while several tries shorten the step by this factor. */
enum { TRIES_BEFORE_REMESH = 4 };
static const double collapse = 100;

/* A tremor of the mesh looks like an error that no shorter step cures, and lives in the history.
 * Steps are shares of the stage so far. The shorter they are, the less time a mesh is given. */
static const double slow_share = 1e-5, stalled_share = 1e-8;
enum { SLOW_STEPS = 60, STALLED_STEPS = 4 };

Recovery recovery_begin(const Plan *plan, double t, double proposed_step) {
    return (Recovery){.first_step = proposed_step,
                      .shortest_step =
                          shortest_share * fmax(t, early_share * (plan->until - plan->start))};
}

bool recovery_may_try(const Recovery *self, double proposed_step) {
    return self->tries < MAX_TRIES && proposed_step > self->shortest_step;
}

double recovery_shorten(double step) {
    return failure_factor * step;
}

bool recovery_count(Recovery *self, Rejection cause, double proposed_step) {
    self->tries++;
    if (cause == REJECTED_CORNER)
        return false;
    self->failures += cause != REJECTED_ERROR_TEST && cause != REJECTED_NEW_FLOW;
    const bool collapses =
        self->tries >= TRIES_BEFORE_REMESH && proposed_step < self->first_step / collapse;
    const bool due = !self->has_remeshed && (self->failures == FAILURES_BEFORE_REMESH || collapses);
    self->has_remeshed |= due;
    return due;
}

bool recovery_sees_stall(const Plan *plan, double t, double proposed_step, int mesh_age) {
    const double share = proposed_step / (t - plan->start);
    return plan->fixed == 0 && ((share < slow_share && mesh_age >= SLOW_STEPS) ||
                                (share < stalled_share && mesh_age >= STALLED_STEPS));
}
