/* The times that the steps and frames of a transient stage fall on. */
#pragma once

#include "case/case.h"
#include "physics/scales.h"
#include "simulation/run_state.h"

enum { FEWEST_STEPS = 25 }; /* of a stage */

/* The stage's keys at the case's resolution. */
typedef struct {
    double start, until;
    double fixed; /* 0 if steps adapt */
    double tolerance;
    double every; /* 0 unless the case gives the times of frames */
    double slack; /* multiplies the tolerance of the velocity */
} Plan;

/* Of the current stage. */
Plan plan_of(const Case *spec, const RunState *run);

/* The end of the step from t, whose length should be about `proposed_step`. */
double plan_next_time(const Plan *plan, double t, double proposed_step);

/* Whether the step between two times reaches that of a frame. */
bool plan_passes_frame(const Plan *plan, double from, double to);

/* The shorter of the stage and the time in which the flow changes much. Where frames have their
 * times, those stand in for the stage, so that the steps do not depend on its end. */
double plan_time_unit(const Plan *plan, const Model *model, const Scales *scales);
