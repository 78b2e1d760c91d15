/* Developed flow across a duct or a film, for a given flow rate. */
#pragma once

#include "physics/problem.h"

/* A quadratic element of the line across the flow. */
typedef struct {
    double place[3]; /* of its nodes, rising along the line */
    double girth[3]; /* there; see space_girth */
    const Fluid *fluid;
    double weight; /* of the fluid, per volume and along the flow */
} Strip;

/* What bounds the flow at one end of the line. */
typedef struct {
    bool drags; /* or else it has no shear stress */
    double speed, slip_length;
} Bank;

typedef struct {
    int strip_count;
    Strip *strips;
    Bank bank[2];
    double *speed;           /* the result, at each node */
    struct ProfileRow *rows; /* room for the equations */
    double *viscosity;       /* room for each quadrature point's */
} DevelopedFlow;

/* The caller fills in the strips and the banks. A lack of memory is reported through the arena. */
DevelopedFlow developed_flow_make(Arena *arena, int strip_count);

/* Find the speeds, whose integral over the strips is `flow_rate` to rounding. */
Status developed_flow_solve(DevelopedFlow *self, double flow_rate, Error *error);
