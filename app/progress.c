#include "progress.h"

#include "console.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Plain lines come after a silence that doubles from the first of these to the second. */
static const double FIRST_LOG_SECONDS = 2, LOG_SECONDS = 30;
static const double REDRAW_SECONDS = 0.1;
static const double SLOW_ROW_SECONDS = 0.5; /* a row that takes longer shows its activity */

Duration duration_of(double seconds) {
    Duration duration;
    const long whole = lround(fmin(seconds, 1e9));
    if (whole < 60)
        snprintf(duration.text, sizeof duration.text, "%.*f s", seconds < 10 ? 2 : 0, seconds);
    else if (whole < 3600)
        snprintf(duration.text, sizeof duration.text, "%ld min %02ld s", whole / 60, whole % 60);
    else
        snprintf(duration.text, sizeof duration.text, "%ld h %02ld min", whole / 3600,
                 whole / 60 % 60);
    return duration;
}

static int terminal_width(void) {
    struct winsize size;
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

static void progress_clear(const Progress *progress) {
    if (progress->terminal && !progress->quiet)
        fputs("\r\033[K", stdout);
}

static char *describe(const Progress *progress, double done, double now) {
    const menisk_simulation *simulation = progress->job->simulation;
    char outlook[64] = "";
    if (done > progress->first_done && done < 1) {
        const double pace = (now - progress->first_seconds) / (done - progress->first_done);
        snprintf(outlook, sizeof outlook, "  %3.0f%%  %s left", floor(100 * done + 1e-9),
                 duration_of(pace * (1 - done)).text);
    }
    return format_text("stage %.0f  step %-5.0f t = %-10.5g %.0f elements%s", progress->stage,
                       menisk_value(simulation, "step"), menisk_value(simulation, "t"),
                       menisk_value(simulation, "elements"), outlook);
}

static double tenths(double share) {
    return floor(10 * share + 1e-9);
}

static bool silence_is_over(const Progress *progress, double now) {
    const double waited = now - progress->printed_seconds;
    return waited >= (progress->terminal ? REDRAW_SECONDS : progress->patience);
}

/* Takes the line. */
static void show(Progress *progress, char *line, double now) {
    if (!progress->terminal && silence_is_over(progress, now))
        progress->patience = fmin(2 * progress->patience, LOG_SECONDS);
    progress->printed_seconds = now;
    char *whole = format_text("%s%s", progress->label, line);
    progress_clear(progress);
    if (progress->terminal)
        say("%.*s", terminal_width() - 1, whole); /* a line that wraps cannot be redrawn */
    else
        say("%s\n", whole);
    fflush(stdout);
    free(whole);
    free(line);
}

static void say_ids(const char *before, const int *ids, int count) {
    for (int k = 0; k < count; k++)
        say("%s %d", k == 0 ? before : "", ids[k]);
}

/* As in "break at t = 1.25, (0, -0.004): 1 -> 2 3". */
static void show_events(Progress *progress) {
    if (progress->quiet || progress->terse)
        return;
    for (menisk_event event;
         menisk_get_event(progress->job->simulation, progress->events_shown, &event);
         progress->events_shown++) {
        progress_clear(progress);
        say("%s at t = %.6g, (%.4g, %.4g)", event.kind, event.t, event.x, event.y);
        say_ids(":", event.parents, event.parent_count);
        say_ids(" ->", event.children, event.child_count);
        say("\n");
        fflush(stdout);
    }
}

static void on_row(menisk_simulation *simulation, double done, void *data) {
    Progress *progress = data;
    show_events(progress);
    if (job_has_new_warnings(progress->job)) {
        progress_clear(progress);
        job_show_warnings(progress->job, progress->label);
    }
    const double now = process_seconds(), stage = menisk_value(simulation, "stage");
    const bool new_stage = stage != progress->stage;
    progress->row_seconds = now;
    if (new_stage) {
        progress->stage = stage;
        progress->first_seconds = now;
        progress->first_done = done;
    }
    const bool milestone =
        new_stage || (!progress->terminal && tenths(done) > tenths(progress->printed_done));
    if (progress->quiet || !((milestone && !progress->terse) || silence_is_over(progress, now)))
        return;
    progress->printed_done = done;
    show(progress, describe(progress, done, now), now);
}

static void on_activity(menisk_simulation *simulation, const char *activity, void *data) {
    (void)simulation;
    Progress *progress = data;
    const double now = process_seconds(), spent = now - progress->row_seconds;
    if (spent >= SLOW_ROW_SECONDS && silence_is_over(progress, now))
        show(progress, format_text("solving for %s: %s", duration_of(spent).text, activity), now);
}

void progress_start(Progress *progress, Job *job, bool quiet) {
    const char *kind = getenv("TERM");
    const double now = process_seconds();
    *progress = (Progress){
        .job = job,
        .label = "",
        .quiet = quiet || !process_is_first(),
        .terminal = isatty(STDOUT_FILENO) && !(kind && strcmp(kind, "dumb") == 0) &&
                    !process_was_launched(), /* mpirun lends a terminal even when it is piped */
        .stage = NAN,
        .row_seconds = now,
        .printed_seconds = now,
        .patience = FIRST_LOG_SECONDS,
        .events_shown = menisk_event_count(job->simulation),
    };
    menisk_on_progress(job->simulation, on_row, progress);
    menisk_on_activity(job->simulation, progress->quiet ? NULL : on_activity, progress);
}

void progress_start_member(Progress *progress, Job *job, bool quiet, const char *label,
                           bool alone) {
    progress_start(progress, job, quiet);
    progress->label = label;
    progress->terminal &= alone;
    progress->terse = true;
}

void progress_stop(Progress *progress) {
    show_events(progress);
    progress_clear(progress);
    fflush(stdout);
    menisk_on_progress(progress->job->simulation, NULL, NULL);
    menisk_on_activity(progress->job->simulation, NULL, NULL);
}
