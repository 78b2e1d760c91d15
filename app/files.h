/* Writing the files of a study. */
#pragma once

#include "menisk.h"

#include <stdio.h>

/* A file that appears whole or not at all. */
typedef struct {
    FILE *stream;
    const char *path;
    char *temporary;
} Draft;

/* Both complain if they fail. `path` must outlive the draft. */
menisk_status draft_open(Draft *draft, const char *path);
menisk_status draft_commit(Draft *draft);

/* Make a directory and its parents. */
menisk_status make_directory(const char *path);

/* One cell of a CSV table, and then `end`: a comma or a newline. NaN leaves the cell empty. */
void csv_put_text(FILE *stream, const char *text, char end);
void csv_put_number(FILE *stream, double number, char end);
