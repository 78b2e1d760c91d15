/* Where to put the next shift. Each shift gives a disc in which every eigenvalue is known, and the
 * discs must cover the part of the plane where a leading eigenvalue could lie. */
#pragma once

#include <complex.h>
#include <stdbool.h>

enum { MAX_DISCS = 400 };

typedef struct {
    double complex centre;
    double radius;
} Disc;

typedef struct {
    int count;
    Disc discs[MAX_DISCS];
} Cover;

/* A disc holds the points that are not near its rim, so that neighbouring discs overlap. */
bool disc_holds(const Disc *disc, double complex point);
bool cover_holds(const Cover *cover, double complex point);

/* Each gives a shift that helps to cover its part of the plane, or false if that is covered. */

/* The segment of this length from `start`, along a direction of size 1. */
bool cover_segment(const Cover *cover, double complex start, double complex direction,
                   double length, double complex *shift);

/* The points above and to the right of `corner`, between two distances from it, and no higher
 * than `height`. */
bool cover_quadrant(const Cover *cover, double corner, double nearest, double farthest,
                    double height, double complex *shift);
