/* The names in a directory of results. Files with other names are never touched. */
#pragma once

#include "output/file.h"

#define TRACE_FILE "trace.csv"
#define BODY_FILE "bodies.csv"
#define EVENT_FILE "events.csv"
#define FRAME_INDEX_FILE "frames.pvd"
#define EIGENVALUE_FILE "eigenvalues.csv"
#define REPORT_FILE "report.html"
#define PICTURE_FILE "report.data"
#define CHECKPOINT_FILE "checkpoint.bin"
#define PREVIOUS_CHECKPOINT_FILE "checkpoint.previous.bin"
#define NEXT_CHECKPOINT_FILE "checkpoint.next.bin"

/* The files that are numbered. */
typedef enum { SERIES_VTU, SERIES_TECPLOT, SERIES_OUTLINE, SERIES_MODE } Series;

/* Relative to the directory. */
Path series_name(Series series, int number);
Status series_write(const char *directory, Series series, int number, const Buffer *contents,
                    Error *error);

/* Make the directory and its parents if need be, and give its absolute path. */
Status directory_make(const char *directory, Path *absolute, Error *error);
bool directory_is_empty(const char *directory);

/* Keep other runs on this machine out, from before the first file is touched. False if one is
 * there. *lock is for directory_unlock, and is -1 if none was taken. */
bool directory_lock(const char *directory, int *lock);
void directory_unlock(int lock);

/* Remove drafts, and the frames and modes past these counts. */
Status directory_prune(const char *directory, int frame_count, int mode_count, Error *error);

/* Remove all that we write. */
Status directory_clear(const char *directory, Error *error);

/* Remove one file, if it is there. */
Status directory_remove(const char *directory, const char *name, Error *error);
