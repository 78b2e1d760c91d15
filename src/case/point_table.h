/* Tables of x and y, or of time and a value, as people type them and spreadsheets save them. */
#pragma once

#include "base/arena.h"
#include "base/error.h"
#include "base/vec2.h"

enum { MAX_TABLE_MEGABYTES = 8, MAX_TABLE_POINTS = 100000 };

/* Zeros for the points of a curve. */
typedef struct {
    bool is_over_time;  /* x is a time, which rises in the result */
    const char *column; /* the heading or the number of its values; NULL if it has two columns */
} TableForm;

/* `text` is decoded, and is cut into lines. `name` is for messages. The result has two points or
 * more, and none repeats the one before it. */
Status table_read(Arena *arena, char *text, const char *name, const TableForm *form, Vec2 **points,
                  int *count, Error *error);

static inline Status point_table_read(Arena *arena, char *text, const char *name, Vec2 **points,
                                      int *count, Error *error) {
    return table_read(arena, text, name, &(TableForm){0}, points, count, error);
}
