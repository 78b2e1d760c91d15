/* Richardson extrapolation, made wary of unstructured meshes.
 *
 * If f(h) = f(0) + C h^p, two levels give the error of the finer: (f_j - f_k) / ((h_j/h_k)^p - 1),
 * and three give p. A new mesh at each level scatters C, so that two levels may agree by chance
 * and p may come out too high. The bar therefore assumes the lowest order in sight, at most 2, and
 * takes the larger error that the two levels before the finest imply. */
#include "estimate.h"

#include <math.h>
#include <stdbool.h>

static const double PRECISION = 1e-8; /* relative changes below this are the solver's own */
static const double LOWEST_ORDER = 0.25, HIGHEST_ORDER = 12, TRUSTED_ORDER = 2;
static const double SMALL_SCATTER = 1e-3; /* relative */
static const double SAFETY = 1.5, NOISY_SAFETY = 3;

typedef struct {
    const double *resolution, *value;
    int last;
} Levels;

/* The error at level `fine`, judged from level `coarse`. */
static double error_from(Levels levels, int coarse, int fine, double order) {
    return (levels.value[coarse] - levels.value[fine]) /
           (pow(levels.resolution[fine] / levels.resolution[coarse], order) - 1);
}

/* Positive if the three levels that end at `fine` converge faster than `order`. */
static double excess(Levels levels, int fine, double order) {
    return error_from(levels, fine - 2, fine, order) / error_from(levels, fine - 1, fine, order) -
           1;
}

/* The order of the three levels that end at `fine`; NaN if no power in range fits them. */
static double observed_order(Levels levels, int fine) {
    double low = LOWEST_ORDER, high = HIGHEST_ORDER;
    if (!(excess(levels, fine, low) > 0 && excess(levels, fine, high) < 0))
        return NAN;
    while (high - low > 1e-12) {
        const double middle = (low + high) / 2;
        if (excess(levels, fine, middle) > 0)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static double finest_error(Levels levels, double order) {
    const int last = levels.last;
    return fmax(fabs(error_from(levels, last - 1, last, order)),
                fabs(error_from(levels, last - 2, last, order)));
}

/* |C| between a level and the one before it, were the order 1. */
static double slope(Levels levels, int fine) {
    return fabs(error_from(levels, fine - 1, fine, 1)) * levels.resolution[fine];
}

/* Whether the last change is smaller than first order predicts from one of the two before it. */
static bool shrinks(Levels levels) {
    const int last = levels.last;
    const double earlier = last > 2 ? slope(levels, last - 2) : 0;
    return slope(levels, last) < fmax(slope(levels, last - 1), earlier);
}

/* The range of the four finest values if they go both up and down; NaN if they drift one way. */
static double scatter(Levels levels) {
    const double *value = levels.value;
    double low = value[levels.last], high = low;
    bool rises = false, falls = false;
    for (int i = levels.last - 1; i >= 0 && i > levels.last - 4; i--) {
        rises |= value[i + 1] > value[i];
        falls |= value[i + 1] < value[i];
        low = fmin(low, value[i]);
        high = fmax(high, value[i]);
    }
    return rises && falls ? high - low : NAN;
}

Estimate estimate_limit(const double *resolutions, const double *values, int count) {
    const int last = count - 1;
    const Levels levels = {resolutions, values, last};
    const double finest = values[last];
    const double spread = fmax(fabs(values[last - 1] - finest), fabs(values[last - 2] - finest));
    const double least = PRECISION * fabs(finest);
    if (spread <= least)
        return (Estimate){TREND_SETTLED, NAN, finest, least};

    const double order = observed_order(levels, last);
    const double order_before = count > 3 ? observed_order(levels, last - 1) : order;
    if (!isnan(order) && !isnan(order_before)) {
        const double limit = finest - error_from(levels, last - 1, last, order);
        const double error = finest_error(levels, fmin(fmin(order, order_before), TRUSTED_ORDER));
        return (Estimate){TREND_CONVERGING, order, limit, fmax(SAFETY * error, least)};
    }
    if (!isnan(order) || shrinks(levels)) { /* fmin passes over NaN */
        const double error = fmax(finest_error(levels, fmin(order, 1)), spread);
        return (Estimate){TREND_NOISY, NAN, finest, NOISY_SAFETY * error};
    }
    if (scatter(levels) < SMALL_SCATTER * fabs(finest)) /* errors of both signs nearly cancel */
        return (Estimate){TREND_NOISY, NAN, finest, NOISY_SAFETY * scatter(levels)};
    return (Estimate){TREND_NONE, NAN, NAN, NAN};
}
