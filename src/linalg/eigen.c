/* Shift-invert finds the eigenvalues nearest to a shift, and the rightmost may be far from any one
 * shift. So shifts are added until everything to the right of the last wanted eigenvalue has been
 * searched. An eigenvalue belongs to the first disc that holds it, so none is counted twice and
 * close ones are not confused. */
#include "linalg/eigen.h"

#include "linalg/arnoldi.h"
#include "linalg/cover.h"

#include <math.h>
#include <string.h>

static const double MAX_RATES = 1e6;            /* how far the search goes along the real axis */
static const double FIRST_SHIFT = 0.6180339887; /* in rates: not 0 or a round number */

/* Infinite eigenvalues, blurred by rounding, come out much farther from the shift than the nearest
 * one. Nothing is believed beyond this many times that distance. */
static const double MAX_SPREAD = 1e3;

/* An eigenvalue this much nearer than an estimate that did not converge would have converged. */
static const double SURELY_NEARER = 0.85;

/* Errors are in proportion to the distance from the shift. These are shares of it. */
static const double MAX_RESIDUAL = 1e-6;
static const double NO_FREQUENCY = 1e-9;
static const double MAX_NOISE = 1e-3; /* in the frequency of an ill-conditioned real eigenvalue */

/* A shift nearer to an eigenvalue than this share of its scale is moved. */
static const double MIN_CLEARANCE = 1e-8;

enum { MAX_NUDGES = 3, SPARE_VALUES = 8, SHIFTS_PER_MODE = 30 };

typedef struct {
    const Eigenproblem *problem;
    Shifted shifted;
    Cover cover;
    int wanted, found;
    Eigenpair *pairs;      /* the best so far, by falling growth */
    double complex *image; /* of a vector under T */
} Search;

/* The list of pairs */

static void move_pair(Search *search, int from, int to) {
    const Eigenpair *source = &search->pairs[from];
    Eigenpair *target = &search->pairs[to];
    const size_t bytes = (size_t)search->problem->mass->size * sizeof(double);
    target->growth = source->growth;
    target->frequency = source->frequency;
    memcpy(target->real, source->real, bytes);
    memcpy(target->imaginary, source->imaginary, bytes);
}

/* The vector is the latest result of T. */
static void write_pair(const Shifted *shifted, double complex value, Eigenpair *pair) {
    double complex largest = 0;
    for (int a = 0; a < shifted->active_count; a++) {
        const int i = shifted->active[a];
        const double complex entry = shifted->real[i] + I * shifted->imaginary[i];
        largest = cabs(entry) > cabs(largest) ? entry : largest;
    }
    pair->growth = creal(value);
    pair->frequency = cimag(value);
    for (int i = 0; i < shifted->problem->mass->size; i++) {
        const double complex entry = (shifted->real[i] + I * shifted->imaginary[i]) / largest;
        pair->real[i] = creal(entry);
        pair->imaginary[i] = cimag(value) > 0 ? cimag(entry) : 0;
    }
}

static Status record(Search *search, double complex value, const double complex *vector,
                     Error *error) {
    int place = search->found;
    for (; place > 0 && search->pairs[place - 1].growth < creal(value); place--)
        if (place < search->wanted)
            move_pair(search, place - 1, place);
    if (place == search->wanted)
        return STATUS_OK;
    search->found += search->found < search->wanted;
    TRY(shifted_apply(&search->shifted, vector, search->image, error));
    write_pair(&search->shifted, value, &search->pairs[place]);
    return STATUS_OK;
}

/* One shift */

static const double complex *vector_of(const Search *search, const Ritz *ritz, int k) {
    return ritz->vector + (size_t)k * search->shifted.active_count;
}

/* From the shift to the nearest eigenvalue; infinite if there is none. */
static double clearance(const Ritz *ritz) {
    double largest = ritz->unconverged;
    for (int k = 0; k < ritz->count; k++)
        largest = fmax(largest, cabs(ritz->value[k]));
    return 1 / largest;
}

static double searched_radius(const Ritz *ritz) {
    double radius = SURELY_NEARER / ritz->unconverged;
    for (int k = 0; k < ritz->count; k++)
        if (cabs(ritz->value[k]) > ritz->unconverged)
            radius = fmax(radius, 1 / cabs(ritz->value[k]));
    return fmin(radius, MAX_SPREAD * clearance(ritz));
}

/* Shrink the disc until T v = theta v holds for every Ritz pair in it. */
static Status exclude_spurious(Search *search, const Ritz *ritz, Disc *disc, Error *error) {
    for (int k = 0; k < ritz->count; k++) {
        const double complex theta = ritz->value[k];
        const double complex *vector = vector_of(search, ritz, k);
        if (!(1 / cabs(theta) < disc->radius))
            continue;
        TRY(shifted_apply(&search->shifted, vector, search->image, error));
        double residual = 0;
        double norm = 0;
        for (int i = 0; i < search->shifted.active_count; i++) {
            residual += cabs(search->image[i] - theta * vector[i]);
            norm += cabs(theta * vector[i]);
        }
        if (!(residual < MAX_RESIDUAL * norm))
            disc->radius = 1 / cabs(theta);
    }
    return STATUS_OK;
}

/* Rounding gives a real eigenvalue an imaginary part, but does not give it a conjugate. */
static bool is_real(const Ritz *ritz, int k, const Disc *disc) {
    const double complex value = disc->centre - 1 / ritz->value[k];
    const double frequency = fabs(cimag(value));
    if (frequency < NO_FREQUENCY * cabs(value - disc->centre))
        return true;
    for (int other = 0; other < ritz->count; other++)
        if (other != k && cabs(disc->centre - 1 / ritz->value[other] - conj(value)) < frequency)
            return false;
    return frequency < MAX_NOISE * cabs(value - disc->centre);
}

static Status add_disc(Search *search, double complex shift, const Ritz *ritz, Error *error) {
    Disc disc = {.centre = shift, .radius = searched_radius(ritz)};
    TRY(exclude_spurious(search, ritz, &disc, error));
    for (int k = 0; k < ritz->count; k++) {
        double complex value = shift - 1 / ritz->value[k];
        if (!disc_holds(&disc, value))
            continue;
        if (is_real(ritz, k, &disc))
            value = creal(value);
        if (cimag(value) >= 0 && !cover_holds(&search->cover, value))
            TRY(record(search, value, vector_of(search, ritz, k), error));
    }
    search->cover.discs[search->cover.count++] = disc;
    return STATUS_OK;
}

/* STATUS_RETRY means that the shift is an eigenvalue, or nearly. */
static Status try_shift(Search *search, double complex shift, double scale, Error *error) {
    TRY(shifted_factor(&search->shifted, shift, error));
    Arena arena = {0};
    Ritz ritz;
    Status status = arnoldi_largest(&search->shifted, search->wanted + SPARE_VALUES, scale, &arena,
                                    &ritz, error);
    if (status == STATUS_OK && clearance(&ritz) < MIN_CLEARANCE * scale)
        status = FAIL(error, STATUS_RETRY, "the matrix is nearly singular");
    if (status == STATUS_OK)
        status = add_disc(search, shift, &ritz, error);
    arena_release(&arena);
    return status;
}

static Status search_near(Search *search, double complex shift, Error *error) {
    const double scale = cabs(shift) + search->problem->rate;
    Status status = try_shift(search, shift, scale, error);
    for (int nudge = 1; nudge <= MAX_NUDGES && status == STATUS_RETRY; nudge++)
        status = try_shift(search, shift + pow(300, nudge) * MIN_CLEARANCE * scale, scale, error);
    if (status == STATUS_RETRY)
        error_prefix(error, "no shift serves to find eigenvalues");
    return status;
}

/* The search */

/* To settle the leading `goal` eigenvalues, first go left until there are that many, then through
 * all that lies to the right of the last of them. */
static bool next_shift(const Search *search, int goal, double complex *shift) {
    const Cover *cover = &search->cover;
    const double rate = search->problem->rate;
    const double height = search->problem->max_frequency;
    const double reach = fmax(MAX_RATES * rate, height);
    if (search->found < goal && cover_segment(cover, FIRST_SHIFT * rate, -1, reach, shift))
        return true;
    const int last = (search->found < goal ? search->found : goal) - 1;
    const double edge = last >= 0 ? search->pairs[last].growth : 0;
    return cover_segment(cover, edge, 1, reach - edge, shift) ||
           cover_segment(cover, edge, I, height, shift) ||
           cover_quadrant(cover, edge, rate / MAX_RATES, reach, height, shift);
}

/* STATUS_RETRY if the shifts run out, or are singular. */
static Status settle(Search *search, int goal, int last_disc, Error *error) {
    double complex shift;
    while (next_shift(search, goal, &shift)) {
        if (search->cover.count >= last_disc)
            return FAIL(error, STATUS_RETRY, "%d shifts did not show which eigenvalue leads",
                        last_disc);
        TRY(search_near(search, shift, error));
    }
    return STATUS_OK;
}

/* One eigenvalue after another. In a flow that passes through, rounding hides the damped ones, so
 * the search ends with those that it could settle. */
static Status run_search(Search *search, Error *error) {
    TRY(shifted_init(&search->shifted, search->problem, error));
    Arena *arena = &search->shifted.arena;
    search->image = NEW(arena, double complex, search->shifted.active_count);
    if (arena->failed)
        return FAIL_MEMORY(error);
    for (int goal = 1; goal <= search->wanted && search->shifted.active_count > 0; goal++) {
        const int patience = search->cover.count + SHIFTS_PER_MODE;
        const Status status =
            settle(search, goal, goal == 1 || patience > MAX_DISCS ? MAX_DISCS : patience, error);
        if (status == STATUS_RETRY && goal > 1) {
            search->found = goal - 1;
            break;
        }
        TRY(status);
    }
    return STATUS_OK;
}

Status eigen_rightmost(const Eigenproblem *problem, int wanted, Eigenpair *pairs, int *found,
                       Error *error) {
    *found = 0;
    if (!(problem->rate > 0 && problem->max_frequency >= 0) ||
        !isfinite(problem->rate + problem->max_frequency))
        return FAIL(error, STATUS_FAILED,
                    "the search for eigenvalues needs a positive rate and a finite frequency");
    if (wanted <= 0)
        return STATUS_OK;
    Search search = {.problem = problem, .wanted = wanted, .pairs = pairs};
    const Status status = run_search(&search, error);
    shifted_release(&search.shifted);
    if (status == STATUS_OK)
        *found = search.found;
    return status;
}
