/* Shift-invert finds the eigenvalues nearest to a shift, and the rightmost may be far from any one
 * shift. So shifts are added until everything to the right of the last wanted eigenvalue has been
 * searched. */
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

/* Shares of the distance from the shift, which is what errors are proportional to. */
static const double MAX_RESIDUAL = 1e-6;
static const double SAME_VALUE = 1e-5;
static const double NO_FREQUENCY = 1e-7;

enum { MAX_NUDGES = 3, SPARE_VALUES = 8 };

typedef struct {
    double distance; /* from the shift that gave it */
    int seen_by;     /* the latest disc that found it */
} Origin;

typedef struct {
    const Eigenproblem *problem;
    Shifted shifted;
    Cover cover;
    int wanted, found;
    Eigenpair *pairs; /* the best so far, by falling growth */
    Origin *origins;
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
    search->origins[to] = search->origins[from];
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
    pair->frequency = fabs(cimag(value));
    const double sign = (cimag(value) > 0) - (cimag(value) < 0);
    for (int i = 0; i < shifted->problem->mass->size; i++) {
        const double complex entry = (shifted->real[i] + I * shifted->imaginary[i]) / largest;
        pair->real[i] = creal(entry);
        pair->imaginary[i] = sign * cimag(entry);
    }
}

/* The pair that this value repeats, or -1. A value that one shift finds twice is a double
 * eigenvalue, unless it is the conjugate of the first. */
static int find_repeat(const Search *search, double complex value, double distance) {
    int best = -1;
    double least = INFINITY;
    for (int k = 0; k < search->found; k++) {
        const Origin *origin = &search->origins[k];
        const double gap = hypot(search->pairs[k].growth - creal(value),
                                 search->pairs[k].frequency - fabs(cimag(value)));
        const bool taken = origin->seen_by == search->cover.count && cimag(value) >= 0;
        if (!taken && gap < least && gap < SAME_VALUE * (distance + origin->distance)) {
            best = k;
            least = gap;
        }
    }
    return best;
}

static void record(Search *search, double complex value, double distance) {
    if (fabs(cimag(value)) < NO_FREQUENCY * distance)
        value = creal(value);
    const int repeat = find_repeat(search, value, distance);
    if (repeat >= 0) {
        search->origins[repeat].seen_by = search->cover.count;
        if (search->origins[repeat].distance <= distance)
            return;
        search->found--;
        for (int k = repeat; k < search->found; k++)
            move_pair(search, k + 1, k);
    }
    int place = search->found;
    for (; place > 0 && search->pairs[place - 1].growth < creal(value); place--)
        if (place < search->wanted)
            move_pair(search, place - 1, place);
    if (place == search->wanted)
        return;
    search->found += search->found < search->wanted;
    write_pair(&search->shifted, value, &search->pairs[place]);
    search->origins[place] = (Origin){.distance = distance, .seen_by = search->cover.count};
}

/* One shift */

/* Record a Ritz pair if T v = theta v holds, and otherwise keep it out of the disc. */
static Status examine(Search *search, const Ritz *ritz, int k, Disc *disc, Error *error) {
    const int size = search->shifted.active_count;
    const double complex theta = ritz->value[k];
    const double complex *vector = ritz->vector + (size_t)k * size;
    const double complex value = disc->centre - 1 / theta;
    const double distance = 1 / cabs(theta);
    if (cover_holds(&search->cover, creal(value) + I * fabs(cimag(value)), distance))
        return STATUS_OK;
    TRY(shifted_apply(&search->shifted, vector, search->image, error));
    double residual = 0;
    double norm = 0;
    for (int i = 0; i < size; i++) {
        residual += cabs(search->image[i] - theta * vector[i]);
        norm += cabs(theta * vector[i]);
    }
    if (residual < MAX_RESIDUAL * norm)
        record(search, value, distance);
    else
        disc->radius = fmin(disc->radius, SURELY_NEARER * distance);
    return STATUS_OK;
}

static Status add_disc(Search *search, double complex shift, const Ritz *ritz, Error *error) {
    double largest = ritz->unconverged;
    double smallest = ritz->unconverged / SURELY_NEARER;
    for (int k = 0; k < ritz->count; k++) {
        const double size = cabs(ritz->value[k]);
        largest = fmax(largest, size);
        smallest = size > ritz->unconverged ? fmin(smallest, size) : smallest;
    }
    const double credible = largest / MAX_SPREAD;
    Disc disc = {.centre = shift, .radius = 1 / fmax(smallest, credible)};
    for (int below = 0; below < 2; below++) /* conjugates last */
        for (int k = 0; k < ritz->count; k++)
            if (cabs(ritz->value[k]) > credible && (cimag(shift - 1 / ritz->value[k]) < 0) == below)
                TRY(examine(search, ritz, k, &disc, error));
    search->cover.discs[search->cover.count++] = disc;
    return STATUS_OK;
}

static Status search_near(Search *search, double complex shift, Error *error) {
    const double scale = cabs(shift) + search->problem->rate;
    Status status = shifted_factor(&search->shifted, shift, error);
    for (int nudge = 0; nudge < MAX_NUDGES && status == STATUS_RETRY; nudge++) {
        shift += 1e-6 * pow(100, nudge) * scale;
        status = shifted_factor(&search->shifted, shift, error);
    }
    TRY(status);
    Arena arena = {0};
    Ritz ritz;
    status = arnoldi_largest(&search->shifted, search->wanted + SPARE_VALUES, scale, &arena, &ritz,
                             error);
    if (status == STATUS_OK)
        status = add_disc(search, shift, &ritz, error);
    arena_release(&arena);
    return status;
}

/* The search */

/* First go left until there are enough eigenvalues, then up from the last of them, and then through
 * all that lies to its right. */
static bool next_shift(const Search *search, double complex *shift) {
    const Cover *cover = &search->cover;
    const double rate = search->problem->rate;
    const double height = search->problem->max_frequency;
    const double reach = fmax(MAX_RATES * rate, height);
    if (search->found < search->wanted &&
        cover_segment(cover, FIRST_SHIFT * rate, -1, reach, shift))
        return true;
    const double edge = search->found > 0 ? search->pairs[search->found - 1].growth : 0;
    return cover_segment(cover, edge, 1, reach - edge, shift) ||
           cover_segment(cover, edge, I, height, shift) ||
           cover_quadrant(cover, edge, rate / MAX_RATES, reach, height, shift);
}

static Status run_search(Search *search, Error *error) {
    TRY(shifted_init(&search->shifted, search->problem, error));
    Arena *arena = &search->shifted.arena;
    search->origins = NEW(arena, Origin, search->wanted);
    search->image = NEW(arena, double complex, search->shifted.active_count);
    if (arena->failed)
        return FAIL_MEMORY(error);
    double complex shift;
    while (search->shifted.active_count > 0 && next_shift(search, &shift)) {
        if (search->cover.count == MAX_DISCS)
            return FAIL(error, STATUS_FAILED,
                        "%d shifts did not show which eigenvalues lead; ask for fewer modes",
                        MAX_DISCS);
        TRY(search_near(search, shift, error));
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
