/* The squared error of a quadratic cell goes as its area cubed. A cell with the error e that is
 * split into n leaves e/n^2 in all, and the sum of the n is least when each new cell has the same
 * error (Babuska and Rheinboldt 1978). That level is found by bisection. */
#include "adapt/equidistribute.h"

#include <math.h>
#include <stdbool.h>

enum { BISECTIONS = 12 };
static const double level_range = 1e9; /* each way from the level of an even mesh */

static double error_of(const CellErrors *errors, int cell) {
    return errors->error[cell] * errors->slice[cell];
}

static double room_in(const CellErrors *errors, int cell) {
    return errors->area[cell] / errors->slice[cell] / errors->least_area;
}

/* The mesher only nears the sizes that it is asked for. */
static bool is_smallest(const CellErrors *errors, int cell) {
    return room_in(errors, cell) < 2;
}

double equidistribution_split(const CellErrors *errors, double level, int cell) {
    const double most = fmin(errors->most_split, room_in(errors, cell));
    return fmax(errors->least_split, fmin(most, cbrt(error_of(errors, cell) / level)));
}

double reducible_error(const CellErrors *errors) {
    double sum = 0;
    for (int cell = 0; cell < errors->count; cell++)
        sum += is_smallest(errors, cell) ? 0 : error_of(errors, cell);
    return sum;
}

/* What a limit on the split leaves is the next adaptation's work, so it is left out: other cells
 * must not be split to make up for it. */
static Distribution distribute(const CellErrors *errors, double level) {
    Distribution result = {.level = level};
    for (int cell = 0; cell < errors->count; cell++) {
        const double split = equidistribution_split(errors, level, cell);
        result.cells += split;
        result.error += fmin(error_of(errors, cell) / (split * split), level * split);
    }
    return result;
}

Distribution equidistribute(const CellErrors *errors, double aim, double budget) {
    double low = aim / errors->count / level_range, high = aim / errors->count * level_range;
    for (int i = 0; i < BISECTIONS; i++) {
        const Distribution middle = distribute(errors, sqrt(low) * sqrt(high));
        *(middle.error > aim && middle.cells < budget ? &high : &low) = middle.level;
    }
    return distribute(errors, low);
}
