/* A square is covered if one shift clears all of it, or if its four quarters are covered. */
#include "linalg/cover.h"

#include <math.h>

static const double RISE = 4; /* the slope of the top of a region */

/* A point counts as a gap unless it is clear by this margin, so that the squares around those that
 * do not are of a finite size. */
static const double POINT_MARGIN = 2;

static const double AXIS_RATIO = 4; /* between the real shifts that are tried for a gap */

enum { MAX_DEPTH = 70, AXIS_AIMS = 3, STRIDES = 16 };

static bool is_clear(const Cover *cover, double complex centre, double radius, double margin) {
    for (int k = cover->count - 1; k >= 0; k--)
        if (exclusion_clears(&cover->parts[k], centre, radius, margin))
            return true;
    return false;
}

static bool is_gap(const Cover *cover, double complex point) {
    return !is_clear(cover, point, 0, POINT_MARGIN);
}

static double top_at(const Region *region, double growth) {
    return region->height + RISE * (growth - region->edge);
}

/* The square is given by its lower left corner. Lower gaps are met first. */
static bool find_gap(const Cover *cover, const Region *region, double complex corner, double side,
                     int depth, double complex *gap) {
    const double half = side / 2;
    if (cimag(corner) > top_at(region, creal(corner) + side) ||
        is_clear(cover, corner + half * (1 + I), M_SQRT2 * half, 1))
        return false;
    *gap = corner;
    if (depth == MAX_DEPTH ||
        (cimag(corner) <= top_at(region, creal(corner)) && is_gap(cover, corner)))
        return true;
    const double complex quarters[] = {0, 1, I, 1 + I};
    for (int k = 0; k < 4; k++)
        if (find_gap(cover, region, corner + half * quarters[k], half, depth + 1, gap))
            return true;
    return false;
}

double cover_distance(const Cover *cover, double complex point) {
    double distance = INFINITY;
    for (int k = 0; k < cover->count; k++)
        distance = fmin(distance, cabs(point - cover->parts[k].shift));
    return distance;
}

/* A real shift is cheap, and clears a wedge from well below its distance to well above it. */
static bool aim_along_axis(const Cover *cover, const Region *region, double complex gap, int aims,
                           double complex *shift) {
    const double distance = cabs(gap - region->edge);
    for (int k = aims - 1; k >= 0; k--) {
        const double ahead = distance * pow(AXIS_RATIO, k);
        *shift = region->edge + ahead;
        if (cover_distance(cover, *shift) > ahead / 2)
            return true;
    }
    return false;
}

/* The middle of the gap, as far as the next shift is likely to clear as much as the last. */
static double complex aim_upwards(const Cover *cover, const Region *region, double complex gap) {
    const double stride =
        fmin(2 * cover_distance(cover, gap), top_at(region, creal(gap)) - cimag(gap)) / STRIDES;
    int strides = 0;
    while (strides < STRIDES && is_gap(cover, gap + I * stride * (strides + 1)))
        strides++;
    const double ahead = stride * strides / 2;
    const double complex shift = gap + I * ahead;
    return cover_distance(cover, shift) > ahead / 2 ? shift : gap;
}

bool cover_next_shift(const Cover *cover, const Region *region, double complex *shift) {
    const Region wedge = {.edge = region->edge, .reach = region->reach};
    const double side = region->reach - region->edge;
    double complex gap;
    const bool in_wedge = find_gap(cover, &wedge, region->edge, side, 0, &gap);
    if (!in_wedge && !find_gap(cover, region, region->edge, side, 0, &gap))
        return false;
    const int aims = in_wedge ? AXIS_AIMS : (cimag(gap) > region->crowded ? AXIS_AIMS - 1 : 0);
    if (!aim_along_axis(cover, region, gap, aims, shift))
        *shift = aim_upwards(cover, region, gap);
    return true;
}
