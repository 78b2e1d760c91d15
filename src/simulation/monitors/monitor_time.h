/* Monitors over time: what is kept of a value's rows so far. */
#pragma once

#include "case/case.h"

/* Checkpoints store the members in this order. */
typedef struct {
    double t, value;           /* of the latest row */
    double min, max;           /* NaN until a row has had a value */
    double integral, duration; /* over the steps that had a value at both ends */
} TimeSeries;

TimeSeries series_empty(void);

/* Take in a row. Its value is NaN if it is empty. */
void series_add(TimeSeries *series, double t, double value);

/* The integral, mean, min or max; NaN if there is none yet. */
double series_measure(const TimeSeries *series, Measure measure);
