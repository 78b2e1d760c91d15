/* The limit of a value that was computed at several resolutions, with an error bar. */
#pragma once

typedef enum {
    TREND_SETTLED,    /* the same at the three finest levels, to the solver's precision */
    TREND_CONVERGING, /* like a power of the size: the value is extrapolated */
    TREND_NOISY,      /* irregular changes that shrink or are tiny: the value is the finest */
    TREND_NONE        /* the changes do not shrink: there is no value and no bar */
} Trend;

/* What does not apply is NaN. */
typedef struct {
    Trend trend;
    double order, value, error;
} Estimate;

/* At least three finite values, at rising resolutions. */
Estimate estimate_limit(const double *resolutions, const double *values, int count);
