#include "simulation/stages/step_recovery.h"

/* A failure gives no estimate of the step that would do. So many halvings gain nine decades. */
static const double failure_factor = 0.5;
enum { MAX_TRIES = 30 };

/* A step that the error estimate chose is seldom more than a few times too long for the solver. */
enum { STALLING_FAILURES = 4 };

/* A step below this share of the time has only five digits. Near t = 0, a share of the stage stands
 * in for the time. */
static const double shortest_share = 1e-11, early_share = 1e-3;

/* A contact line jumps from a corner at the capillary speed, however long it took to get there. So
 * where one may, a step needs only two digits. */
static const double shortest_jump_share = 1e-14;

bool recovery_has_stalled(int failures) {
    return failures >= STALLING_FAILURES;
}

double recovery_shorten(double step) {
    return failure_factor * step;
}

bool recovery_may_try(const Plan *plan, double t, double step, int rejections, bool may_jump) {
    const double share = may_jump ? shortest_jump_share : shortest_share;
    return rejections < MAX_TRIES &&
           step > share * fmax(t, early_share * (plan->until - plan->start));
}
