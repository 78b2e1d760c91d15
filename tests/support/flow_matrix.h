/* Jacobians of Navier-Stokes flow in a channel, to test linear algebra on. */
#pragma once

#include "base/arena.h"
#include "linalg/sparse.h"

typedef struct {
    int columns, rows;  /* of square cells; the channel is one `length` high */
    bool triangles;     /* cut each cell along a random diagonal */
    bool discontinuous; /* Crouzeix-Raviart pressure, for quadrilaterals */
    bool closed;        /* no outlet, so the level of the pressure is free */
    bool mean_pressure; /* a last, dense row and column that fix that level */
    double length, viscosity, density;
    double speed;         /* of the parabolic flow about which the equations are linearised */
    double rate;          /* the weight of the time derivative */
    double density_ratio; /* if not 0, density and viscosity are this much less in the top half */
} Flow;

/* Unknowns go node by node, without those on walls. `mass` may be NULL. */
Sparse flow_matrix(Arena *arena, const Flow *flow, Sparse *mass);
