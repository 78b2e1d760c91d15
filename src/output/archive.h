/* Named arrays: the contents of a checkpoint. */
#pragma once

#include "mesh/mesh.h"
#include "output/buffer.h"

enum { CHECKPOINT_FORMAT = 1 };

typedef struct Archive Archive;

Archive *archive_create(void); /* NULL without memory */
void archive_destroy(Archive *archive);

/* Each copies its data and replaces any entry of the same name; that of the mesh is "mesh". A
 * lack of memory shows when the archive is stored. */
void archive_put_reals(Archive *archive, const char *name, const double *values, size_t count);
void archive_put_ints(Archive *archive, const char *name, const int *values, size_t count);
void archive_put_text(Archive *archive, const char *name, const char *text);
void archive_put_mesh(Archive *archive, const Mesh *mesh);

/* NULL unless there is an entry of that name, type and count. The archive owns the result. */
const double *archive_reals(const Archive *archive, const char *name, size_t count);
const int *archive_ints(const Archive *archive, const char *name, size_t count);
const char *archive_text(const Archive *archive, const char *name);

/* The number of values in an entry of any type; 0 if there is none. */
size_t archive_count(const Archive *archive, const char *name);

/* A validated mesh, the same to the bit as the one put, for the caller to destroy. */
Status archive_mesh(const Archive *archive, Mesh **mesh, Error *error);

/* The bytes of a checkpoint file. */
void archive_encode(const Archive *archive, Buffer *bytes);

/* *archive is NULL if the bytes are damaged. A sound file of another format is bad input. */
Status archive_decode(const void *bytes, size_t size, Archive **archive, Error *error);
