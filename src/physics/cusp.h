/* Curvature regularisation, which keeps round the tips of surfaces that would become cusps. */
#pragma once

#include "physics/model.h"

/* Regularisation begins at the lesser of these two radii. */
typedef struct {
    double share; /* of the size of the body that the surface bounds */
    double cap;
} CuspOnset;

/* Bring the boundary elements' regularisation a share of the way to what the tips at x call for. */
void cusps_follow(Model *model, const Vec2 *x, CuspOnset cusp_onset, double share);

bool cusps_are_regularised(const Model *model);

/* The speed that the regularisation is in proportion to. */
double cusps_speed(const Model *model, const double *state);

/* The least radius of curvature of the free edges as they were made. */
double cusps_least_radius(const Model *model);
