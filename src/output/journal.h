/* A file that grows by whole entries. A checkpoint records its size, and resuming cuts it back. */
#pragma once

#include "output/file.h"

typedef struct {
    Path path;
    const char *footer; /* stays after the last entry */
    int file;           /* negative until it is opened */
    off_t size;         /* without the footer */
} Journal;

/* Touches no file: the first entry creates it. */
void journal_init(Journal *journal, const char *directory, const char *name, const char *footer);
void journal_close(Journal *journal);

/* Open the file if there is one. Its size is then that of the whole file. */
Status journal_open(Journal *journal, Error *error);

/* Add the entry, which is used up, or leave the file as it was. */
Status journal_append(Journal *journal, Buffer *entry, Error *error);

/* Go back to an earlier size. At 0 the file is removed. */
Status journal_cut(Journal *journal, off_t size, Error *error);

/* Wait until it is on the disk. */
Status journal_sync(const Journal *journal, Error *error);

/* Whether another process has the file open as a journal. */
bool journal_is_busy(const Journal *journal);
