/* What each kind of stage does. */
#pragma once

#include "simulation/simulation.h"

typedef struct {
    /* Compute the stage's next row; its first if the run's step is 0. */
    Status (*advance)(Simulation *self);

    /* The share of the stage that its rows cover: 1 when it is over, NaN if unknown. NULL for a
     * stage of one row. */
    double (*done)(const Simulation *self);
} StageRunner;

extern const StageRunner steady_runner, transient_runner, continuation_runner, stability_runner;

/* Make the newest state a steady one, on a sound and, if asked, adapted mesh. */
Status steady_solve(Simulation *self);

/* Make the bodies' present centroids those that a steady solve keeps. */
void steady_note_centroids(const Model *model, double *state);
