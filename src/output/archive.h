/* Named arrays: the contents of a checkpoint. */
#pragma once

#include "mesh/mesh.h"

typedef struct Archive Archive;

Archive *archive_create(void); /* NULL without memory */
void archive_destroy(Archive *archive);

/* Each copies its data. A lack of memory shows when the archive is stored. */
void archive_put_reals(Archive *archive, const char *name, const double *values, size_t count);
void archive_put_ints(Archive *archive, const char *name, const int *values, size_t count);
void archive_put_text(Archive *archive, const char *name, const char *text);
void archive_put_mesh(Archive *archive, const Mesh *mesh);

/* NULL unless there is an entry of that name, type and count. The archive owns the result. */
const double *archive_reals(const Archive *archive, const char *name, size_t count);
const int *archive_ints(const Archive *archive, const char *name, size_t count);
const char *archive_text(const Archive *archive, const char *name);

/* A validated mesh, the same to the bit as the one put, for the caller to destroy. */
Status archive_mesh(const Archive *archive, Mesh **mesh, Error *error);
