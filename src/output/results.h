/* The directory of a run's results: the trace, bodies, events, frames, modes and the report. */
#pragma once

#include "base/axis.h"
#include "menisk.h"
#include "output/archive.h"
#include "output/frame.h"

typedef struct Results Results;

/* What the strings and arrays point to must outlive the Results. */
typedef struct {
    const char *title, *case_text;
    int column_count, monitor_count; /* monitors come last */
    const char *const *columns;
    int fluid_count;
    const char *const *fluids;
    const bool *mirrors;       /* for each boundary: whether it is a line of symmetry */
    const bool *free;          /* for each boundary: whether it is a free surface */
    const char *branch_column; /* the continued parameter, or NULL */
    Axis axisymmetric;
    bool vtu, report, tecplot;
} RunInfo;

/* Start afresh. A directory that is not empty is bad input, unless `replace`, which removes only
 * what menisk wrote. */
Status results_create(const char *directory, const RunInfo *info, bool replace, Results **results,
                      Error *error);

/* Read the newest sound checkpoint of a directory, changing nothing. *archive is NULL if none was
 * ever completed; if there are some and all are damaged, that is bad input. *skipped tells whether
 * a damaged one was passed over. */
Status results_read_checkpoint(const char *directory, Archive **archive, bool *skipped,
                               Error *error);

/* Go on from that checkpoint, dropping the rows and frames written after it. All events are
 * dropped, for the caller to add again from its own log. */
Status results_resume(const char *directory, const RunInfo *info, const Archive *checkpoint,
                      Results **results, Error *error);
void results_destroy(Results *results);

/* NaN leaves a value empty. After any failure, or a kill, the files hold whole rows and frames. */
Status results_add_row(Results *results, const double *values, Error *error);
Status results_add_frame(Results *results, const Frame *frame, Error *error);
Status results_add_bodies(Results *results, int row, double t, const menisk_body *bodies, int count,
                          Error *error);

/* The table of events gets its header from the first of these calls. */
Status results_begin_events(Results *results, Error *error);
Status results_add_event(Results *results, const menisk_event *event, Error *error);

/* One eigenvalue of a stability stage, counted from 0, with its mode. Here `mesh_velocity` holds
 * the mode's displacement, and `imaginary` is NULL for a real mode. */
Status results_add_mode(Results *results, int index, double growth, double frequency,
                        const Frame *real, const Frame *imaginary, Error *error);

/* Add how far the results have come to the archive, and store it as the newest checkpoint. */
Status results_checkpoint(Results *results, Archive *state, Error *error);

typedef struct {
    Status status;
    const char *message;
    bool has_place; /* of the failure */
    Vec2 place;
    double seconds;
    int warning_count;
    const char *const *warnings;
} Outcome;

/* Write the report on all results so far, if the run asks for one. More results may follow. */
Status results_report(Results *results, const Outcome *outcome, Error *error);

/* One frame in a file of its own: a page if the path ends in .html, else VTU. */
Status results_snapshot(const char *path, const RunInfo *info, const Frame *frame, Error *error);
