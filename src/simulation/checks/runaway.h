/* Signs that the newest state is running away from any steady state. The checks give STATUS_FAILED
 * and say where it is going. */
#pragma once

#include "simulation/newest.h"

/* The size of the fluid when a search began. */
typedef struct {
    double volume, surface_length;
} FluidSize;

double fluid_volume(const System *system);
FluidSize fluid_size(const System *system);

/* The fluid swells or drains, or a body is far from where its centroid was fixed. An unstable
 * steady state may still exist. */
Status check_growth(const System *system, const FluidSize *first, Error *error);

/* A wall carries a contact line away. */
Status check_entrainment(const System *system, const FluidSize *first, Error *error);

/* All that holds a drop together is the thinnest wedge that stands in for an angle of 0. */
Status check_spreading(const System *system, Error *error);
