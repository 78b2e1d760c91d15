/* A function of one variable, usually time, that passes through the rows of a table. */
#pragma once

#include "base/vec2.h"

#include <stdbool.h>

typedef struct {
    int count;        /* two or more */
    const Vec2 *rows; /* x rises */
    bool is_linear;   /* between rows; or else it is a monotone cubic */
    bool repeats;     /* outside the rows; or else it keeps the first or last value */
} Waveform;

double waveform_value(const Waveform *self, double x);

/* Where it has a kink, this is the slope after that, unless the table ends there. */
double waveform_slope(const Waveform *self, double x);

/* How far it is from x to the next row ahead (sense 1) or behind (-1); infinite if there is none.
 */
double waveform_next_row(const Waveform *self, double x, int sense);
