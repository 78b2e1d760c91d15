/* The trapezoidal rule has the order of the time steps, and so has the extreme of their rows. A
 * stage's first row has the time of the row before, so a jump between stages adds nothing. */
#include "simulation/monitors/monitor_time.h"

TimeSeries series_empty(void) {
    return (TimeSeries){.value = NAN, .min = NAN, .max = NAN};
}

void series_add(TimeSeries *series, double t, double value) {
    const double step = t - series->t;
    if (step > 0 && !isnan(value) && !isnan(series->value)) {
        series->integral += step * (series->value + value) / 2;
        series->duration += step;
    }
    series->t = t;
    series->value = value;
    series->min = fmin(series->min, value);
    series->max = fmax(series->max, value);
}

double series_measure(const TimeSeries *series, Measure measure) {
    if (measure == MEASURE_MIN)
        return series->min;
    if (measure == MEASURE_MAX)
        return series->max;
    if (measure == MEASURE_INTEGRAL)
        return isnan(series->max) ? NAN : series->integral;
    return series->duration > 0 ? series->integral / series->duration : series->value;
}
