/* One case, run for every combination of the values of some keys. Each run is a member: it has
 * the results DIR/0007 and the record DIR/0007.record. */
#pragma once

#include "record.h"
#include "values.h"

typedef struct {
    const Options *options;
    const Axis *axes; /* the last varies fastest */
    int axis_count, member_count;
    char *directory;
    Job job;         /* loaded once, so that an edit of the file cannot reach later members */
    uint64_t basis;  /* the fingerprint of the case file and --set */
    Record *records; /* of each member, once the study has run */
    int threads, ended_count;
    bool crowded; /* several members run at once */
} Study;

/* Close the study even after a failure. `extension` is that of the default directory. */
menisk_status study_open(Study *study, const Options *options, const Axis *axes, int axis_count,
                         const char *extension);
void study_close(Study *study);

const char *study_value(const Study *study, int member, int axis);
char *study_label(const Study *study, int member); /* "Ca=1 R=0.2", to be freed */

/* Run the members that are not done, `jobs` at a time. The status is not MENISK_OK only if the
 * study could not begin; *outcome tells of an interrupt, or else of the first failed member. */
menisk_status study_run(Study *study, int jobs, menisk_status *outcome);

/* Run one member in this process. Other processes may be running others. */
menisk_status study_run_alone(Study *study, int member);

/* Write DIR/NAME.csv, with a row for each member, and its plot DIR/NAME.html. */
menisk_status study_write_table(const Study *study, const char *name);
