/* The rows of the trace. */
#pragma once

#include "adapt/estimate.h"
#include "simulation/monitors/monitor.h"
#include "simulation/run_state.h"

/* What the columns other than monitors report, besides the state. */
typedef struct {
    const RunState *run;
    const StageOutput *output;
    const ErrorEstimate *estimate;
} RowFacts;

/* Fill in the row from the newest state, and show it to the expressions that use columns. `series`
 * has an item for each column. */
Status row_measure(const Case *spec, System *system, const RowFacts *facts, TimeSeries *series,
                   double *row, Warnings *warnings, Error *error);

/* The unknowns that the trace reports. */
int row_unknowns(const System *system);
