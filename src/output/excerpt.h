/* As much of a CSV table as a page has room for. */
#pragma once

#include "output/buffer.h"

#include <sys/types.h>

typedef struct {
    int file;
    off_t size;
    int stage_column, fold_column; /* negative if there is none */
} Table;

/* Add the table as JSON: {text, rows, rowCount}, where `rows` numbers the rows that `text` holds
 * under its header. Past about `budget` bytes, rows are left out evenly, but not folds nor the
 * first and last of a stage. Returns 0 or a code of errno. */
int excerpt_json(Buffer *out, const Table *table, size_t budget);
