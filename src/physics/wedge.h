/* The wedge between a surface and the wall on which its end slides, of fluid or of void. It must
 * not close: that leaves no room for a cell, or puts the surface through the wall. */
#pragma once

#include "fem/boundary_integral.h"

/* Contact angles stay this far from 0 and pi, which changes their cosine by 4e-5. */
#define THINNEST_WEDGE (0.5 * M_PI / 180)

typedef struct {
    Dual2 wall; /* its unit tangent, with the fluid on its left */
    Dual2 wall_velocity;
    Dual capillary_speed;
    bool may_roll; /* the line moves in time, with no fluid beyond its surface */
} Wedge;

/* The EndFlux.flow that keeps the wedge open, which is 0 in any state of rest. */
Dual wedge_opening_flow(const BoundaryPoint *end, int side, const Wedge *wedge);
