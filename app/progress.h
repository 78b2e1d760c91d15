/* How far a run has come: one line that is redrawn on a terminal, or plain lines now and then. */
#pragma once

#include "job.h"

typedef struct {
    Job *job;
    const char *label; /* before each line */
    bool quiet, terminal;
    bool terse;                       /* only a long silence is worth a plain line */
    double stage;                     /* NaN before the first row */
    double first_seconds, first_done; /* at the stage's first row */
    double row_seconds;               /* of the latest row */
    double printed_seconds, printed_done;
    double patience; /* the silence after which the next plain line is due */
    int events_shown;
} Progress;

/* Follow the job's run. Its events are shown as they come, and its warnings even when `quiet`. */
void progress_start(Progress *progress, Job *job, bool quiet);

/* The same for a member of a study. It shows no events, and redraws a line only if it runs `alone`.
 */
void progress_start_member(Progress *progress, Job *job, bool quiet, const char *label, bool alone);

/* Stop following, show the events before a step that failed, and take the line off the terminal. */
void progress_stop(Progress *progress);

/* "0.42 s", "12 s", "3 min 20 s" or "2 h 05 min". */
typedef struct {
    char text[32];
} Duration;
Duration duration_of(double seconds);
