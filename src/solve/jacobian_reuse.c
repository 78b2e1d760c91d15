#include "solve/jacobian_reuse.h"

/* A new Jacobian of n unknowns costs 6 + sqrt(n)/40 iterations: a fit to measured times. The first
 * part is assembly, and the second the factorisation, which grows as n^1.5 in the plane. */
static const double assembly_cost = 6, root_unknowns_per_cost = 40;

/* Even a new Jacobian needs about this many iterations. */
static const double fresh_iterations = 3;

/* Where inertia rules, factors made for a step 1.5 times as long contract at a rate of 1/2. */
static const double max_step_ratio = 1.5;

/* A slower contraction is too close to divergence to be extrapolated. Once the mesh has moved, the
 * Jacobian is that of another mesh, and is kept only if it still does very well. */
static const double max_rate = 0.7, max_rate_on_moved_mesh = 0.1;

static double jacobian_cost(int unknowns) {
    return assembly_cost + sqrt(unknowns) / root_unknowns_per_cost;
}

bool reuse_at_start(const Factors *factors, const Instant *instant) {
    return !instant->steady && factors->usable && instant->rate < max_step_ratio * factors->rate &&
           factors->rate < max_step_ratio * instant->rate;
}

bool reuse_after_iteration(const Iteration *iteration, double tolerance, int unknowns) {
    const double rate = iteration->rate;
    if (iteration->length < 1 || rate > (iteration->moved_mesh ? max_rate_on_moved_mesh : max_rate))
        return false;
    const double remaining = log(tolerance / (rate * iteration->size)) / log(rate);
    return !(remaining > jacobian_cost(unknowns) + fresh_iterations);
}

/* The mean cost of a step is least if the factors are renewed when one step first costs more. */
void reuse_count_step(Factors *factors, int iterations, int unknowns) {
    factors->solves++;
    factors->iterations += iterations;
    factors->usable = iterations * factors->solves <= jacobian_cost(unknowns) + factors->iterations;
}
