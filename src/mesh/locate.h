/* Finding the cell that holds a point. */
#pragma once

#include "mesh/mesh.h"

typedef struct Locator Locator;

typedef struct {
    int cell; /* NONE only if the region has no cells */
    Vec2 local;
    double outside; /* the distance from the cell over its size; 0 within it */
} Location;

/* The mesh and x must outlive the locator and stay as they are. NULL without memory. */
Locator *locator_create(const Mesh *mesh, const Vec2 *x);
void locator_destroy(Locator *locator);

/* Search one region, or all with NONE. A point outside gets the nearest cell, with local
 * coordinates that extrapolate to it if it is close. `hint` is a likely cell, or NONE. */
Location locator_find(const Locator *locator, Vec2 point, int region, int hint);

/* Likewise among the cells that have a flow. */
Location locator_find_flow(const Locator *locator, Vec2 point);
