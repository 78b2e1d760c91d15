/* The times that the steps and frames of a transient stage fall on. */
#pragma once

#include "simulation/simulation.h"

/* The stage's keys at the case's resolution. */
typedef struct {
    double start, until;
    double fixed; /* 0 if steps adapt */
    double tolerance;
    double every; /* 0 unless the case gives the times of frames */
} Plan;

/* Of the current stage. */
Plan plan_of(const Simulation *self);

/* The end of the step from t, whose length should be about `wish`. */
double plan_next_time(const Plan *plan, double t, double wish);

/* Whether the step between two times reaches that of a frame. */
bool plan_passes_frame(const Plan *plan, double from, double to);
