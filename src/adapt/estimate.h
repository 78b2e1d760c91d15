/* The error of each cell's rate of strain, and the sizes of cell that would even it out. */
#pragma once

#include "adapt/energy_norm.h"

/* What a pass over the cells finds. */
typedef struct {
    double min_area, max_area, min_error, max_error, velocity_norm;
    double dissipation; /* the square of the energy norm, with a floor for noise */
} ErrorEstimate;

/* The room that estimates on one mesh need. */
typedef struct {
    double *error, *area; /* for each cell; errors are relative to the norm over the whole domain */
    /* With scalars, for each cell: their relative squared errors as they count in that norm, room
     * for those of one, and the weights of adapt/singularities.h. */
    double *scalar_error, *own_error, *scalar_weight;
    double first_span; /* for adapt/emphasis.h */
    EnergyNorm energy;
    CellIntegrals *integrals;
    int patch_count;
    int *cell_patch;
    struct Patch *patches;
    struct StrainSample *samples;
} Estimator;

/* A lack of memory is reported through the arena. */
Estimator estimator_make(Arena *arena, const Model *model);

/* `pace` is for the energy norm, and 0 in a steady flow. */
ErrorEstimate estimator_run(Estimator *estimator, const Model *model, const double *state, double t,
                            double pace);

typedef struct {
    double max_error, min_error, min_area, max_area;
} ErrorLimits;

/* The area that the latest estimate asks of a cell. */
double estimator_wanted_area(const Estimator *estimator, const ErrorLimits *limits, int cell);
