#include "linalg/ranking.h"

#include <math.h>
#include <string.h>

Ranking ranking_make(int wanted, Eigenpair *pairs, const Shifted *shifted, Arena *arena) {
    return (Ranking){.wanted = wanted,
                     .findings = NEW(arena, Finding, wanted),
                     .pairs = pairs,
                     .vector = NEW(arena, double, 2 * (size_t)shifted->active_count)};
}

static void move(Ranking *ranking, int size, int from, int to) {
    const Eigenpair *source = &ranking->pairs[from];
    Eigenpair *target = &ranking->pairs[to];
    ranking->findings[to] = ranking->findings[from];
    target->growth = source->growth;
    target->frequency = source->frequency;
    memcpy(target->real, source->real, (size_t)size * sizeof(double));
    memcpy(target->imaginary, source->imaginary, (size_t)size * sizeof(double));
}

static void normalise(const Shifted *shifted, Eigenpair *pair) {
    double complex largest = 0;
    for (int a = 0; a < shifted->active_count; a++) {
        const int i = shifted->active[a];
        const double complex entry = pair->real[i] + I * pair->imaginary[i];
        largest = cabs(entry) > cabs(largest) ? entry : largest;
    }
    for (int i = 0; i < shifted->mass.size; i++) {
        const double complex entry = (pair->real[i] + I * pair->imaginary[i]) / largest;
        pair->real[i] = creal(entry);
        pair->imaginary[i] = pair->frequency > 0 ? cimag(entry) : 0;
    }
}

static void insert(Ranking *ranking, int size, const Finding *finding) {
    int place = ranking->count;
    for (; place > 0 && creal(ranking->findings[place - 1].value) < creal(finding->value); place--)
        if (place < ranking->wanted)
            move(ranking, size, place - 1, place);
    if (place == ranking->wanted)
        return;
    ranking->count += ranking->count < ranking->wanted;
    ranking->findings[place] = *finding;
}

static Status store_vectors(Ranking *ranking, const Arnoldi *arnoldi, Shifted *shifted,
                            Error *error) {
    for (int k = 0; k < ranking->count; k++) {
        Finding *finding = &ranking->findings[k];
        Eigenpair *pair = &ranking->pairs[k];
        if (!finding->weights)
            continue;
        arnoldi_combine(arnoldi, finding->weights, ranking->vector);
        finding->weights = NULL;
        TRY(shifted_expand(shifted, ranking->vector, pair->real, pair->imaginary, error));
        pair->growth = creal(finding->value);
        pair->frequency = cimag(finding->value);
        normalise(shifted, pair);
    }
    return STATUS_OK;
}

static bool are_twins(const Finding *a, const Finding *b) {
    return cabs(a->value - b->value) <= fmin(a->tolerance, b->tolerance) + a->error + b->error;
}

/* The closest ranked and fresh findings that are one eigenvalue. Each has at most one twin, so that
 * close eigenvalues stay apart. */
static bool find_twins(const Ranking *ranking, const Finding *fresh, int count, int twins[2]) {
    double least = INFINITY;
    for (int i = 0; i < ranking->count; i++)
        for (int j = 0; j < count && !ranking->findings[i].paired; j++) {
            const double distance = cabs(ranking->findings[i].value - fresh[j].value);
            if (!fresh[j].paired && distance < least &&
                are_twins(&ranking->findings[i], &fresh[j])) {
                least = distance;
                twins[0] = i;
                twins[1] = j;
            }
        }
    return isfinite(least);
}

static void withdraw(Ranking *ranking, int size, int place) {
    for (ranking->count--; place < ranking->count; place++)
        move(ranking, size, place + 1, place);
}

/* Of two twins the more accurate stays. */
Status ranking_merge(Ranking *ranking, Finding *fresh, int count, const Arnoldi *arnoldi,
                     Shifted *shifted, Error *error) {
    const int size = shifted->mass.size;
    for (int twins[2] = {0}; find_twins(ranking, fresh, count, twins);) {
        Finding *ranked = &ranking->findings[twins[0]];
        Finding *twin = &fresh[twins[1]];
        ranked->paired = twin->paired = true;
        if (twin->error < ranked->error)
            withdraw(ranking, size, twins[0]);
        else
            twin->weights = NULL;
    }
    for (int j = 0; j < count; j++)
        if (fresh[j].weights)
            insert(ranking, size, &fresh[j]);
    for (int i = 0; i < ranking->count; i++)
        ranking->findings[i].paired = false;
    return store_vectors(ranking, arnoldi, shifted, error);
}
