/* The warnings of a run. */
#pragma once

#include "base/arena.h"

/* What is warned of once in a run, however its figures change. */
typedef enum {
    WARNING_MESH,
    WARNING_VOLUME,
    WARNING_WETTING,
    WARNING_ANGLE_RANGE,
    WARNING_INLET,
    WARNING_SURFACE_INFLOW,
    WARNING_FORCE,
    WARNING_CUSP,
    WARNING_NEGATIVE,
    WARNING_TOTAL,
    WARNING_FLUX,
    WARNING_DRYING
} WarningTopic;

enum { MAX_WARNINGS = 16 };

typedef struct {
    Arena arena;     /* which reports a lack of memory */
    unsigned topics; /* a bit for each that has been raised */
    int count;
    const char *texts[MAX_WARNINGS];
} Warnings;

/* Keep a warning, unless it is there already. */
__attribute__((format(printf, 2, 3))) void warnings_add(Warnings *self, const char *format, ...);

/* True the first time that a topic is raised. */
bool warnings_raise(Warnings *self, WarningTopic topic);
