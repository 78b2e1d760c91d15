#include "progress.h"

#include "console.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const double REDRAW_SECONDS = 0.1, LOG_SECONDS = 30;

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

void progress_clear(const Progress *progress) {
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

static bool is_due(const Progress *progress, double done, double now) {
    const double waited = now - progress->printed_seconds;
    if (progress->terminal)
        return waited >= REDRAW_SECONDS;
    return waited >= LOG_SECONDS || tenths(done) > tenths(progress->printed_done);
}

static void on_row(menisk_simulation *simulation, double done, void *data) {
    Progress *progress = data;
    if (job_has_new_warnings(progress->job)) {
        progress_clear(progress);
        job_show_warnings(progress->job, "");
    }
    const double now = process_seconds(), stage = menisk_value(simulation, "stage");
    const bool new_stage = stage != progress->stage;
    if (progress->quiet || !(new_stage || is_due(progress, done, now)))
        return;
    if (new_stage) {
        progress->stage = stage;
        progress->first_seconds = now;
        progress->first_done = done;
    }
    progress->printed_seconds = now;
    progress->printed_done = done;
    char *line = describe(progress, done, now);
    progress_clear(progress);
    if (progress->terminal)
        say("%.*s", terminal_width() - 1, line); /* a line that wraps cannot be redrawn */
    else
        say("%s\n", line);
    fflush(stdout);
    free(line);
}

void progress_start(Progress *progress, Job *job, bool quiet) {
    const char *kind = getenv("TERM");
    *progress = (Progress){
        .job = job,
        .quiet = quiet || !process_is_first(),
        .terminal = isatty(STDOUT_FILENO) && !(kind && strcmp(kind, "dumb") == 0) &&
                    !process_was_launched(), /* mpirun lends a terminal even when it is piped */
        .stage = NAN,
    };
    menisk_on_progress(job->simulation, on_row, progress);
}
