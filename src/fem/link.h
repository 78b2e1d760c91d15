/* How the slots of a state depend on the unknowns of Newton's method.
 *
 * Given values, slip along a slanted wall, periodic images and spines are all links, so that
 * assembly knows none of them. */
#pragma once

#include "geometry/layout.h"

/* A slot changes by the weighted sum of up to two unknowns, and its residual, weighted, goes to
 * one equation. Each is NONE if absent. Weights may change at any time, but numbers may not. */
typedef struct {
    int unknown[2], equation;
    double weight[2], test_weight;
} Link;

static inline Link link_to(int unknown, double weight) {
    return (Link){{unknown, NONE}, unknown, {weight, 0}, weight};
}

/* state += factor (the links applied to `change`) */
void links_advance(const Link *links, int slot_count, double factor, const double *change,
                   double *state);

/* Sum the slots' residuals into their equations. */
void links_reduce(const Link *links, int slot_count, const double *slot_residual, int unknown_count,
                  double *residual);
