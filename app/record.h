/* How one member of a study ended. The record is a small text file beside the member's results,
 * and all that passes from the member's process to the study. */
#pragma once

#include "job.h"

#include <stdint.h>

typedef struct {
    char *name;
    Role role;
    double value;
} Reading;

typedef struct {
    uint64_t fingerprint; /* of the case and settings that made the results; 0 for none */
    menisk_status status; /* MENISK_CANCELLED until the member ends */
    char *message;        /* NULL unless it failed */
    Reading *readings;    /* the last row of the trace, if it succeeded */
    int reading_count;
} Record;

/* Keep the last row of a job that succeeded, or the message of one that failed. */
void record_take(Record *record, const Job *job, menisk_status status);
void record_release(Record *record);

menisk_status record_write(const Record *record, const char *path);

/* A file that is missing or damaged reads as no record. */
Record record_read(const char *path);

/* NaN if there is no such reading. */
double record_value(const Record *record, const char *name);
