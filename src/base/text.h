/* Text files as editors and spreadsheets save them. */
#pragma once

#include "base/arena.h"
#include "base/error.h"

/* Turn UTF-8, UTF-16, UTF-32 or Windows-1252 into UTF-8 without a byte-order mark, with "\n" at
 * the ends of lines. `name` is for messages. */
Status text_decode(Arena *arena, const char *name, const char *bytes, size_t size, char **text,
                   Error *error);

/* Read and decode a file of at most `megabytes` MB. */
Status text_load(Arena *arena, const char *path, int megabytes, char **text, Error *error);

enum { MEGABYTE = 1 << 20 };

/* Cut the first line off *rest and return it; NULL once there is none. */
char *text_next_line(char **rest);
