#include "linalg/exclusion.h"

#include <math.h>
#include <string.h>

static const double RISK = 1e-4;
static const double EXCUSED_SHARE = 1e-3; /* of theta */
static const double MAX_BLUR = 0.1;       /* of the term that rounding adds */
static const double MAX_SPREAD = 1e7;     /* of the norm of T to a theta that is believed */

Exclusion exclusion_make(double complex shift, const Arnoldi *arnoldi, const Ritz *ritz,
                         const bool *found, Arena *arena) {
    Exclusion exclusion = {
        .shift = shift,
        .count = ritz->count,
        .roots = NEW(arena, Root, ritz->count),
        .level = log(sqrt(arnoldi->size) / RISK),
        .least_theta = ritz->norm / MAX_SPREAD,
        .rounding = ritz->rounding,
        .triangle = COPY(arena, double complex, ritz->triangle, ritz->count * ritz->count),
        .start = COPY(arena, double complex, ritz->start, ritz->count),
        .work = NEW(arena, double complex, ritz->count)};
    for (int j = 0; j < ritz->count && exclusion.roots; j++) {
        const RitzPair *pair = &ritz->pairs[j];
        const double blur = ritz->rounding * pair->condition;
        const double excused = fmax(EXCUSED_SHARE * cabs(pair->theta), 10 * blur / MAX_BLUR);
        exclusion.roots[j] = (Root){pair->theta, found[j] ? excused : 0, blur};
        exclusion.level += log(creal(arnoldi_column(arnoldi, j)[j + 1]));
    }
    return exclusion;
}

static double squared(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* Each bounds the logarithm of the product of |theta - theta_j| from below. */

/* For |u| <= 1/2, log |1 + u| >= Re u - |u|^2. The linear terms of far roots mostly cancel. */
static double least_inside(const Exclusion *exclusion, double complex centre, double radius) {
    double sum = 0;
    double complex slope = 0;
    for (const Root *root = exclusion->roots; root < exclusion->roots + exclusion->count; root++) {
        const double complex away = centre - root->theta;
        const double square = squared(away);
        const double near = 2 * radius + root->excused;
        if (square > near * near) {
            sum += log(square) / 2 - radius * radius / square;
            slope += away / square;
        } else {
            sum += log(fmax(sqrt(square) - radius, root->excused));
        }
    }
    return sum - radius * sqrt(squared(slope));
}

static double least_outside(const Exclusion *exclusion, double radius) {
    double sum = 0;
    for (const Root *root = exclusion->roots; root < exclusion->roots + exclusion->count; root++)
        sum += log(fmax(radius - sqrt(squared(root->theta)), root->excused));
    return sum;
}

/* |F| |inverse(theta - H) e_1|, by back substitution. */
static double blur_at(const Exclusion *exclusion, double complex theta) {
    double complex *x = exclusion->work;
    memcpy(x, exclusion->start, (size_t)exclusion->count * sizeof *x);
    double square = 0;
    for (int j = exclusion->count - 1; j >= 0; j--) {
        const Root *root = &exclusion->roots[j];
        const double complex *column = exclusion->triangle + (size_t)j * exclusion->count;
        const double complex away = theta - root->theta;
        const double complex solved = x[j] / (cabs(away) > root->excused ? away : root->excused);
        for (int i = 0; i < j; i++)
            x[i] += column[i] * solved;
        square += squared(solved);
    }
    return exclusion->rounding * sqrt(square);
}

/* The sum over the roots bounds the blur on a circle, but far too high if they are ill-conditioned.
 * It is then sampled. */
static bool is_sharp(const Exclusion *exclusion, double complex centre, double radius,
                     double limit) {
    double bound = 0;
    for (const Root *root = exclusion->roots; root < exclusion->roots + exclusion->count; root++)
        bound +=
            root->blur / fmax(fabs(sqrt(squared(centre - root->theta)) - radius), root->excused);
    const double complex samples[] = {1, I, -1, -I};
    for (int k = 0; k < (radius > 0 ? 4 : 1) && !(bound < limit); k++)
        if (!(blur_at(exclusion, centre + radius * samples[k]) < limit))
            return false;
    return true;
}

/* theta = 1 / (shift - lambda) maps a disc to a disc, or to the outside of one. */
bool exclusion_clears(const Exclusion *exclusion, double complex centre, double radius,
                      double margin) {
    const double complex away = exclusion->shift - centre;
    const double least_theta = 1 / (sqrt(squared(away)) + radius);
    const double power = squared(away) - radius * radius;
    const double level = exclusion->level + log(margin);
    if (least_theta < margin * exclusion->least_theta)
        return false;
    if (power <= 0)
        return least_outside(exclusion, least_theta) > level &&
               is_sharp(exclusion, 0, least_theta, MAX_BLUR / margin);
    return least_inside(exclusion, conj(away) / power, radius / power) > level &&
           is_sharp(exclusion, conj(away) / power, radius / power, MAX_BLUR / margin);
}
