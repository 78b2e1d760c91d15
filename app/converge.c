/* menisk converge: a study over mesh.resolution, and the limit of each column of its last rows. */
#include "commands.h"
#include "console.h"
#include "estimate.h"
#include "files.h"
#include "study.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const TREND_NAMES[] = {
    [TREND_SETTLED] = "settled",
    [TREND_CONVERGING] = "converging",
    [TREND_NOISY] = "noisy",
    [TREND_NONE] = "not converging",
};

/* 1, 1.5, 2, 3, 4, 6...: near powers of sqrt(2), and whole multiples of an even count of spines. */
static double resolution_of(const Options *options, int level) {
    return ldexp(options->coarsest * (level % 2 ? 1.5 : 1), level / 2);
}

typedef struct {
    double resolutions[MOST_LEVELS], values[MOST_LEVELS];
    int count;
} Series;

/* The levels at which a column has a value. */
static Series series_of(const Study *study, const char *column) {
    Series series = {0};
    for (int level = 0; level < study->member_count; level++) {
        series.resolutions[series.count] = resolution_of(study->options, level);
        series.values[series.count] = record_value(&study->records[level], column);
        series.count += isfinite(series.values[series.count]) != 0;
    }
    return series;
}

/* The value is shown down to the second digit of its bar. */
static void print_estimate(const char *name, int width, const Series *series, Estimate estimate) {
    const double *finest = &series->values[series->count - 1];
    if (estimate.trend == TREND_NONE) {
        say("  %-*s  not converging: %.8g, %.8g, %.8g\n", width, name, finest[-2], finest[-1],
            finest[0]);
        return;
    }
    const double digits = floor(log10(fabs(estimate.value))) - floor(log10(estimate.error)) + 2;
    say("  %-*s  % -#17.*g +- %-8.1e  %s", width, name, (int)fmin(fmax(digits, 2), 15),
        estimate.value, estimate.error, TREND_NAMES[estimate.trend]);
    if (estimate.trend == TREND_CONVERGING)
        say(" at order %.1f", estimate.order);
    say("\n");
}

static void judge_column(const Study *study, const char *name, int width, FILE *stream) {
    const Series series = series_of(study, name);
    if (series.count < 3)
        return;
    const Estimate estimate = estimate_limit(series.resolutions, series.values, series.count);
    if (!study->options->quiet)
        print_estimate(name, width, &series, estimate);
    csv_put_text(stream, name, ',');
    csv_put_number(stream, estimate.value, ',');
    csv_put_number(stream, estimate.error, ',');
    csv_put_number(stream, estimate.order, ',');
    csv_put_number(stream, series.values[series.count - 1], ',');
    csv_put_text(stream, TREND_NAMES[estimate.trend], '\n');
}

/* Values are compared at each run's last row, which stop_when may move. */
static void check_end_times(const Study *study) {
    const Series times = series_of(study, "t");
    for (int i = 1; i < times.count; i++)
        if (fabs(times.values[i] - times.values[0]) > 1e-9 * fabs(times.values[0])) {
            complain("warning: the levels end at different times (%.8g and %.8g), which adds to "
                     "their differences; end the run with 'until' rather than 'stop_when'",
                     times.values[0], times.values[i]);
            return;
        }
}

static void judge_columns(const Study *study, const Record *sample, FILE *stream) {
    int width = 0;
    for (int i = 0; i < sample->reading_count; i++)
        if ((int)strlen(sample->readings[i].name) > width)
            width = (int)strlen(sample->readings[i].name);
    for (int i = 0; i < sample->reading_count; i++)
        if (sample->readings[i].role != ROLE_BOOKKEEPING)
            judge_column(study, sample->readings[i].name, width, stream);
}

static menisk_status write_estimates(const Study *study, const char *path) {
    const Record *sample = NULL;
    int done = 0;
    for (int level = 0; level < study->member_count; level++)
        if (study->records[level].status == MENISK_OK) {
            sample = &study->records[level];
            done++;
        }
    if (done < 3) {
        complain("an error bar needs three levels, and %d ran to the end", done);
        remove(path); /* an earlier study's */
        return MENISK_OK;
    }
    check_end_times(study);
    Draft draft;
    TRY(draft_open(&draft, path));
    fputs("name,value,error,order,finest,trend\n", draft.stream);
    judge_columns(study, sample, draft.stream);
    TRY(draft_commit(&draft));
    if (!study->options->quiet)
        say("These estimates, from %d levels, are in %s\n", done, path);
    return MENISK_OK;
}

static menisk_status converge(Study *study) {
    menisk_status outcome = MENISK_OK;
    TRY(study_run(study, study->options->jobs ? study->options->jobs : 1, &outcome));
    char *path = format_text("%s/converge.csv", study->directory);
    const menisk_status status = write_estimates(study, path);
    free(path);
    TRY(status);
    TRY(study_write_table(study, "levels"));
    return outcome;
}

menisk_status command_converge(const Options *options) {
    Axis axis = {.key = "mesh.resolution"};
    for (int level = 0; level < options->levels; level++)
        axis_add_number(&axis, resolution_of(options, level));
    Study study;
    menisk_status status = study_open(&study, options, &axis, 1, ".converge.out");
    if (status == MENISK_OK)
        status = converge(&study);
    study_close(&study);
    axis_release(&axis);
    return status;
}
