/* Keeping round the tips of surfaces that would become cusps. */
#pragma once

#include "physics/model.h"

/* Tips stay about as blunt as the lesser of these two radii. */
typedef struct {
    double share; /* of the size of the body that the surface bounds */
    double cap;
} Bluntness;

/* Set the wear of the rims round the tips that were too sharp when the mesh was made. */
void cusps_set_wear(Model *model, Bluntness bluntness);

bool cusps_are_worn(const Model *model);

/* The speed that the wear is in proportion to. */
double cusps_speed(const Model *model, const Instant *instant);

/* The least radius of curvature of the free edges as they were made. */
double cusps_least_radius(const Model *model);
