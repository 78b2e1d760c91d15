#include "solve/convergence.h"

#include <math.h>

/* Rounding in a residual leaves corrections of about this size on a well-conditioned mesh... */
static const double finest_tolerance = 1e-10;

/* ...and of up to this size on a strongly graded one, where they stop falling. */
static const double rounding_level = 1e-7;

/* Above this rate, the corrections still to come sum to more than the next one. */
static const double stagnant_rate = 0.5;

/* Stagnation gives no estimate of the error, and an old Jacobian may be its cause. Each of these
 * asks for a correction this many times smaller. */
static const double stagnation_margin = 10;

/* The next rate is taken as a multiple of the latest. It has a floor, since one lucky iteration
 * says little about the next. */
static const double rate_safety_factor = 2, least_rate = 0.01;

static double next_correction(const Iteration *iteration) {
    return iteration->rate * iteration->size;
}

double convergence_tolerance(double tolerance, double share, double first_correction) {
    return fmax(finest_tolerance, fmin(tolerance, share * first_correction));
}

bool convergence_is_immediate(double size, bool has_scale) {
    return size <= (has_scale ? finest_tolerance : 0);
}

bool convergence_is_rounding(const Iteration *iteration) {
    return next_correction(iteration) < rounding_level;
}

/* At a rate r, the corrections after one of size s sum to s r/(1 - r). */
bool convergence_is_reached(const Iteration *iteration, double tolerance) {
    const double size = next_correction(iteration);
    if (iteration->length < 1) /* a correction that small is cut short only by rounding */
        return iteration->size < rounding_level;
    if (iteration->rate > stagnant_rate)
        return size < fmax(iteration->fresh ? rounding_level : rounding_level / stagnation_margin,
                           tolerance / stagnation_margin);
    const double rate = fmin(stagnant_rate, fmax(rate_safety_factor * iteration->rate, least_rate));
    return size * rate / (1 - rate) <= tolerance;
}
