/* Shift-invert finds the eigenvalues nearest to a shift, and the rightmost may be far from any one
 * shift. So an edge moves left from the imaginary axis, and shifts are added until they show that
 * every eigenvalue to the right of it is known. It stops at the last wanted eigenvalue. */
#include "linalg/eigen.h"

#include "linalg/cover.h"
#include "linalg/ranking.h"

#include <math.h>

/* In rates. */
static const double REACH = 1e6;                /* of the search along the real axis */
static const double FIRST_SHIFT = 0.6180339887; /* not 0 or a round number */
static const double NEGLIGIBLE = 1e-3;          /* an eigenvalue that is as good as 0 */

static const double EDGE_RATIO = 1.5; /* of one edge to the one before */

/* Shares of an eigenvalue, or of its distance from the shift if that is less. More steps would not
 * lessen the error from rounding, so more of that is accepted. */
static const double MAX_TRUNCATION = 1e-6;
static const double MAX_ERROR = 1e-3;

/* Shares of the distance from the shift. */
static const double MAX_RESIDUAL = 1e-8;
static const double NO_FREQUENCY = 1e-9;
static const double SAME_EIGENVALUE = 1e-4;

/* Shares of the shift: how far a singular one is moved, and a stride that makes no headway. */
static const double NUDGE = 1e-3;
static const double SHORT_STRIDE = 1e-2;

enum {
    REAL_STEPS = 80, /* of Arnoldi's method. More would clear little more */
    COMPLEX_STEPS = 90,
    FULL_STEPS = 200,      /* an operator up to this size is reduced completely */
    MAX_SHORT_STRIDES = 4, /* in a row */
    SPARE_SHIFTS = 30,     /* for the modes after the first, and again for fast ones */
    FEW_SHIFTS = 4,
};

typedef struct {
    const Eigenproblem *problem;
    Shifted shifted;
    Ranking ranking;
    Cover cover;
    double height;      /* the frequency up to which the edge is followed */
    double clear_from;  /* every eigenvalue to the right of this is known */
    double complex aim; /* the latest shift that was wanted */
    int last_shift, short_strides;
    bool lenient; /* take ill-conditioned eigenvalues too */
} Search;

/* One shift */

static Finding finding_of(double complex shift, const Ritz *ritz, const RitzPair *pair) {
    const double distance = 1 / cabs(pair->theta);
    const double complex value = shift - 1 / pair->theta;
    const double error = ritz_error(ritz, pair) * distance * distance;
    const bool real =
        fabs(cimag(value)) < fmin(error, MAX_ERROR * distance) + NO_FREQUENCY * distance;
    return (Finding){.value = real ? creal(value) : value,
                     .error = error,
                     .tolerance = SAME_EIGENVALUE * distance,
                     .weights = pair->weights};
}

static bool has_converged(const Search *search, const RitzPair *pair, const Finding *finding) {
    const double distance = 1 / cabs(pair->theta);
    const double size = fmin(distance, cabs(finding->value) + NEGLIGIBLE * search->problem->rate);
    if (!(pair->residual * distance < MAX_RESIDUAL))
        return false;
    if (search->lenient)
        return creal(finding->value) < search->clear_from;
    return finding->error < MAX_ERROR * size &&
           pair->residual * pair->condition * distance * distance < MAX_TRUNCATION * size;
}

static Status run_arnoldi(Shifted *shifted, int steps, Arena *arena, Arnoldi *arnoldi, Ritz *ritz,
                          Error *error) {
    TRY(arnoldi_run(shifted, steps, arena, arnoldi, error));
    return ritz_find(arnoldi, arena, ritz, error);
}

static int steps_for(const Shifted *shifted) {
    if (shifted->system.width == 2)
        return COMPLEX_STEPS;
    return shifted->active_count <= FULL_STEPS ? FULL_STEPS : REAL_STEPS;
}

/* Rank the eigenvalues that the shift finds, and note where it shows that there are no others. */
static Status explore(Search *search, Arena *arena, Error *error) {
    Shifted *shifted = &search->shifted;
    Arnoldi arnoldi;
    Ritz ritz;
    TRY(run_arnoldi(shifted, steps_for(shifted), arena, &arnoldi, &ritz, error));
    bool *found = NEW(arena, bool, ritz.count);
    Finding *fresh = NEW(arena, Finding, ritz.count);
    if (arena->failed)
        return FAIL_MEMORY(error);
    int count = 0;
    for (int k = 0; k < ritz.count; k++) {
        fresh[count] = finding_of(shifted->shift, &ritz, &ritz.pairs[k]);
        found[k] = has_converged(search, &ritz.pairs[k], &fresh[count]);
        count += found[k] && cimag(fresh[count].value) >= 0;
    }
    search->cover.parts[search->cover.count++] =
        exclusion_make(shifted->shift, &arnoldi, &ritz, found, &shifted->arena);
    if (shifted->arena.failed)
        return FAIL_MEMORY(error);
    return ranking_merge(&search->ranking, fresh, count, &arnoldi, shifted, error);
}

/* A shift that is an eigenvalue is moved. */
static Status factor_near(Search *search, double complex shift, Error *error) {
    const double nudge = NUDGE * (cabs(shift) + NEGLIGIBLE * search->problem->rate);
    Status status = shifted_factor(&search->shifted, shift, error);
    if (status == STATUS_RETRY)
        status = shifted_factor(&search->shifted, shift + nudge, error);
    if (status == STATUS_RETRY)
        error_prefix(error, "no shift serves to find eigenvalues");
    return status;
}

static Status search_near(Search *search, double complex shift, Error *error) {
    watch_tell(search->problem->watch, "eigenvalues, shift %d", search->cover.count + 1);
    TRY(factor_near(search, shift, error));
    Arena arena = {0};
    const Status status = explore(search, &arena, error);
    arena_release(&arena);
    return status;
}

/* The search */

static double last_growth(const Search *search) {
    const Ranking *ranking = &search->ranking;
    return ranking->count == ranking->wanted ? ranking->pairs[ranking->count - 1].growth
                                             : -INFINITY;
}

static int count_certain(const Search *search) {
    int count = 0;
    while (count < search->ranking.count &&
           search->ranking.pairs[count].growth >= search->clear_from)
        count++;
    return count;
}

/* Where rounding hides the eigenvalues, a shift clears almost nothing. */
static bool is_stuck(Search *search) {
    const double stride = cover_distance(&search->cover, search->aim);
    search->short_strides =
        stride <= SHORT_STRIDE * cabs(search->aim) ? search->short_strides + 1 : 0;
    return search->short_strides > MAX_SHORT_STRIDES || search->cover.count >= search->last_shift;
}

static double reach_of(const Eigenproblem *problem) {
    return fmax(REACH * problem->rate, problem->max_frequency);
}

static Region region_from(const Search *search, double edge) {
    return (Region){.edge = fmax(edge, last_growth(search)),
                    .height = search->height,
                    .crowded = search->problem->max_frequency,
                    .reach = reach_of(search->problem)};
}

/* STATUS_RETRY if the shifts make no headway, or are singular. */
static Status clear_down_to(Search *search, double edge, Error *error) {
    Region region = region_from(search, edge);
    while (cover_next_shift(&search->cover, &region, &search->aim)) {
        if (is_stuck(search))
            return STATUS_RETRY;
        TRY(search_near(search, search->aim, error));
        region = region_from(search, edge);
    }
    search->clear_from = region.edge;
    return STATUS_OK;
}

static Status move_edge(Search *search, Error *error) {
    const double rate = search->problem->rate;
    double edge = -NEGLIGIBLE * rate;
    while (edge > -REACH * rate && search->clear_from > last_growth(search)) {
        TRY(clear_down_to(search, edge, error));
        const int allowance = search->cover.count + SPARE_SHIFTS + search->ranking.wanted;
        if (count_certain(search) > 0 && allowance < search->last_shift)
            search->last_shift = allowance;
        edge *= EDGE_RATIO;
    }
    return STATUS_OK;
}

/* The shifts may have shown some eigenvalues to be the rightmost before they stuck. */
static void salvage(Search *search) {
    for (int k = count_certain(search); k < search->ranking.count; k++) {
        const Region region = region_from(search, search->ranking.pairs[k].growth);
        double complex shift;
        if (cover_next_shift(&search->cover, &region, &shift))
            return;
        search->clear_from = region.edge;
    }
}

/* With no mode that is certain, the best left is an eigenvalue of a problem within rounding of this
 * one, from where the search stuck. */
static Status estimate_leader(Search *search, Error *error) {
    if (!isfinite(search->clear_from))
        return STATUS_OK;
    search->lenient = true;
    const Status status = search_near(search, search->clear_from + I * cimag(search->aim), error);
    return status == STATUS_RETRY ? STATUS_OK : status;
}

static Status clear_within(Search *search, int shifts, double edge, Error *error) {
    search->short_strides = 0;
    search->last_shift = search->cover.count + shifts;
    return clear_down_to(search, edge, error);
}

/* Viscosity mostly puts faster modes far to the left, and a shift or two shows it. If not, only
 * those matter that would grow or lead. */
static Status exclude_fast_modes(Search *search, Error *error) {
    const double edge = search->clear_from;
    const double leader = search->ranking.count > 0 ? search->ranking.pairs[0].growth : 0;
    search->height = reach_of(search->problem);
    Status status = clear_within(search, FEW_SHIFTS, edge, error);
    if (status == STATUS_RETRY)
        status =
            clear_within(search, SPARE_SHIFTS - FEW_SHIFTS, fmax(edge, fmin(leader, 0)), error);
    search->clear_from = fmax(edge, last_growth(search));
    return status;
}

static Status find_rightmost(Search *search, EigenOutcome *outcome, Error *error) {
    TRY(search_near(search, FIRST_SHIFT * search->problem->rate, error));
    Status status = move_edge(search, error);
    if (status == STATUS_RETRY) {
        salvage(search);
        status = count_certain(search) > 0 ? STATUS_OK : status;
    }
    if (status == STATUS_RETRY) {
        TRY(estimate_leader(search, error));
        outcome->doubt = DOUBT_LEADER;
        outcome->found = search->ranking.count > 0;
        outcome->clear_from = search->clear_from;
        return STATUS_OK;
    }
    TRY(status);
    const int settled = count_certain(search); /* a later shift may round the last differently */
    status = exclude_fast_modes(search, error);
    outcome->doubt = status == STATUS_OK ? DOUBT_NONE : DOUBT_FAST_MODES;
    outcome->found = count_certain(search) > settled ? count_certain(search) : settled;
    outcome->clear_from = search->clear_from;
    return status == STATUS_RETRY ? STATUS_OK : status;
}

static Status begin(Search *search, const Eigenproblem *problem, int wanted, Eigenpair *pairs,
                    Error *error) {
    *search = (Search){.problem = problem,
                       .height = problem->max_frequency,
                       .clear_from = INFINITY,
                       .last_shift = MAX_SHIFTS - SPARE_SHIFTS};
    if (!(problem->rate > 0 && problem->max_frequency >= 0) ||
        !isfinite(problem->rate + problem->max_frequency))
        return FAIL(error, STATUS_FAILED,
                    "the search for eigenvalues needs a positive rate and a finite frequency");
    TRY(shifted_init(&search->shifted, problem, error));
    search->ranking = ranking_make(wanted, pairs, &search->shifted, &search->shifted.arena);
    return search->shifted.arena.failed ? FAIL_MEMORY(error) : STATUS_OK;
}

Status eigen_rightmost(const Eigenproblem *problem, int wanted, Eigenpair *pairs,
                       EigenOutcome *outcome, Error *error) {
    *outcome = (EigenOutcome){.clear_from = -INFINITY};
    Search search;
    Status status = begin(&search, problem, wanted, pairs, error);
    if (status == STATUS_OK && wanted > 0 && search.shifted.active_count > 0)
        status = find_rightmost(&search, outcome, error);
    outcome->shifts = search.cover.count;
    outcome->solves = search.shifted.solves;
    shifted_release(&search.shifted);
    return status;
}
