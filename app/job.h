/* One simulation, from its case file to its end. In an MPI job every rank makes the same calls. */
#pragma once

#include "options.h"
#include "process.h"

typedef struct {
    menisk_case *keys;
    menisk_simulation *simulation;
    int warnings_shown;
    char message[MESSAGE_CAPACITY]; /* why a call failed */
} Job;

/* Load the case of the command line and apply --set. Close the job even after a failure. */
menisk_status job_load(Job *job, const Options *options);
void job_close(Job *job);

/* Apply further settings, then check the case and mesh it. */
menisk_status job_create(Job *job, Settings further, int threads);

/* Direct the results to a directory; from here on an interrupt saves them. Then run. */
menisk_status job_set_output(Job *job, const char *directory, menisk_output_mode mode);
menisk_status job_run(Job *job);

/* The status of a call on the simulation, as all ranks agree on it, with its message kept. */
menisk_status job_note(Job *job, menisk_status status);

bool job_has_new_warnings(const Job *job);

/* Print the warnings that have not been printed yet, each after `label`. */
void job_show_warnings(Job *job, const char *label);

/* What a column of the trace tells of. */
typedef enum { ROLE_MONITOR, ROLE_MEASURE, ROLE_BOOKKEEPING, ROLE_COUNT } Role;
Role job_column_role(const Job *job, int column);
