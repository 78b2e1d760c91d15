/* Tables of x and y, as people type them and spreadsheets save them. */
#pragma once

#include "base/arena.h"
#include "base/error.h"
#include "base/vec2.h"

enum { MAX_TABLE_MEGABYTES = 8, MAX_TABLE_POINTS = 100000 };

/* `text` is decoded, and is cut into lines. `name` is for messages. The result has two points or
 * more, and none repeats the one before it. */
Status point_table_read(Arena *arena, char *text, const char *name, Vec2 **points, int *count,
                        Error *error);
