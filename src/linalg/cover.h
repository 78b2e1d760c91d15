/* Where to put the next shift. Each shift clears part of the plane of unknown eigenvalues, and
 * those parts must cover the region where a leading one could lie. */
#pragma once

#include "linalg/exclusion.h"

enum { MAX_SHIFTS = 200 };

typedef struct {
    int count;
    Exclusion parts[MAX_SHIFTS];
} Cover;

/* The points above the real axis and to the right of `edge`, as far as `reach`. At the edge the
 * region is `height` high, and from there its top rises steeply. */
typedef struct {
    double edge, height, reach;
    double crowded; /* the height above which the edge is likely to be far from any eigenvalue */
} Region;

/* From a point to the nearest shift. */
double cover_distance(const Cover *cover, double complex point);

/* False if the region is covered. Otherwise gives a shift that helps to cover it. */
bool cover_next_shift(const Cover *cover, const Region *region, double complex *shift);
