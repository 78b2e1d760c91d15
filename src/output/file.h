/* Files that appear whole or not at all. */
#pragma once

#include "base/error.h"
#include "output/buffer.h"

#include <limits.h>
#include <sys/types.h>

typedef struct {
    char text[PATH_MAX];
} Path;

/* Empty, which no file is called, if it would be too long. */
__attribute__((format(printf, 1, 2))) Path path_format(const char *format, ...);

/* Set "cannot VERB PATH: cause" and errno from a code of errno, and return `status`. */
Status file_failure(Error *error, Status status, const char *verb, const char *path, int code);

/* These return 0 or a code of errno. A file that ends too soon gives ENODATA. */
int file_write_at(int file, const void *bytes, size_t count, off_t offset);
int file_read_at(int file, void *bytes, size_t count, off_t offset);
int file_read(const char *path, Buffer *contents);

/* A draft is written as PATH.part and takes the name PATH once it is complete. */
#define DRAFT_SUFFIX ".part"

typedef struct {
    const char *path;
    Path part;
    int file;
    off_t size;
    int code; /* the first failure, after which additions do nothing */
} Draft;

/* Each start needs its finish, which reports any failure. `path` must last until then. */
void draft_start(Draft *draft, const char *path);
void draft_add(Draft *draft, const Buffer *contents);
void draft_sync(Draft *draft); /* wait until it is on the disk */
Status draft_finish(Draft *draft, Error *error);

Status file_write(const char *path, const Buffer *contents, Error *error);
