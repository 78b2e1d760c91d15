#include "linalg/cover.h"

#include <math.h>

static const double INNER = 0.9; /* the share of a radius that a disc holds */

/* A quadrant is sampled on rays, at distances that grow by a fixed ratio. */
enum { RAYS = 9 };
static const double SAMPLE_RATIO = 1.2;

/* Away from the spectrum discs grow with their distance from it, so it pays to aim ahead. */
static const double RADII_AHEAD = 2;
static const double RATIO_AHEAD = 3;

bool disc_holds(const Disc *disc, double complex point) {
    return cabs(point - disc->centre) < INNER * disc->radius;
}

bool cover_holds(const Cover *cover, double complex point) {
    for (int k = 0; k < cover->count; k++)
        if (disc_holds(&cover->discs[k], point))
            return true;
    return false;
}

static double complex aim(const Cover *cover, double complex gap, double complex ahead) {
    return cover_holds(cover, ahead) ? gap : ahead;
}

bool cover_segment(const Cover *cover, double complex start, double complex direction,
                   double length, double complex *shift) {
    double reached = 0;
    double radius = 0;
    for (bool moved = true; moved;) {
        moved = false;
        for (const Disc *disc = cover->discs; disc < cover->discs + cover->count; disc++) {
            const double complex centre = (disc->centre - start) * conj(direction);
            const double inner = INNER * disc->radius;
            if (fabs(cimag(centre)) >= inner)
                continue;
            const double half_chord = sqrt(inner * inner - cimag(centre) * cimag(centre));
            if (creal(centre) - half_chord <= reached && reached < creal(centre) + half_chord) {
                reached = creal(centre) + half_chord;
                radius = inner;
                moved = true;
            }
        }
    }
    if (reached > length)
        return false;
    *shift = aim(cover, start + reached * direction,
                 start + fmin(reached + RADII_AHEAD * radius, length) * direction);
    return true;
}

bool cover_quadrant(const Cover *cover, double corner, double nearest, double farthest,
                    double height, double complex *shift) {
    const int samples = (int)(log(farthest / nearest) / log(SAMPLE_RATIO)) + 2;
    for (int ray = 0; ray < RAYS; ray++)
        for (int k = 0; k < samples; k++) {
            const double complex step =
                nearest * pow(SAMPLE_RATIO, k) * cexp(I * M_PI_2 * ray / RAYS);
            if (cimag(step) > height || cover_holds(cover, corner + step))
                continue;
            *shift = aim(cover, corner + step, corner + RATIO_AHEAD * step);
            return true;
        }
    return false;
}
