/* The norm in which a mesh is judged: how much the error of the flow would dissipate. */
#pragma once

#include "physics/scales.h"

/* Integrals over one cell. */
typedef struct {
    double area, volume;
    Vec2 flow;                   /* of u */
    double speed, strain, error; /* of the squares of u, of the rate of strain, and of its error */
} CellIntegrals;

typedef struct {
    double *error;  /* for each cell, the square of its error in this norm */
    double *weight; /* for each cell: see adapt/singularities.h */
    /* For each cell, its area over that of the triangle that it is a slice of, or would be if it
     * were not long and thin. */
    double *slice;
    bool *near_surface;
} EnergyNorm;

/* A lack of memory is reported through the arena. */
EnergyNorm energy_norm_make(Arena *arena, const Model *model);

/* Fill in the errors, and return the square of the flow's own norm. `noise` is the square of a rate
 * of strain that counts as none, and `pace` is St over the time in which the flow changes. */
double energy_norm_measure(const EnergyNorm *self, const Model *model, const Scales *scales,
                           const CellIntegrals *cells, double noise, double pace);
