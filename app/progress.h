/* How far a run has come: one line that is redrawn on a terminal, or plain lines now and then. */
#pragma once

#include "job.h"

typedef struct {
    Job *job;
    bool quiet, terminal;
    double stage;                     /* NaN before the first row */
    double first_seconds, first_done; /* at the stage's first row */
    double printed_seconds, printed_done;
} Progress;

/* Follow the job's run. Its warnings are shown as they come, even when `quiet`. */
void progress_start(Progress *progress, Job *job, bool quiet);

/* Take the line off the terminal. */
void progress_clear(const Progress *progress);

/* "0.42 s", "12 s", "3 min 20 s" or "2 h 05 min". */
typedef struct {
    char text[32];
} Duration;
Duration duration_of(double seconds);
