/* Values to and from little-endian bytes. The same calls write and read, so that a format is
 * described once. A call that writes changes nothing but the output. */
#pragma once

#include "base/arena.h"
#include "output/buffer.h"

typedef struct {
    Buffer *out; /* NULL when reading */
    const unsigned char *in;
    size_t left;  /* bytes still to read */
    Arena *arena; /* for what is read */
    bool broken;  /* the input or the memory ran out; calls then do nothing */
} Serialiser;

void serialise_bytes(Serialiser *serialiser, void *bytes, size_t count);
void serialise_ints(Serialiser *serialiser, int *values, size_t count); /* 32 bits each */
void serialise_reals(Serialiser *serialiser, void *values,
                     size_t count);                         /* doubles, or structs of them */
void serialise_size(Serialiser *serialiser, size_t *value); /* 64 bits */
void serialise_flag(Serialiser *serialiser, bool *value);   /* as an int */
void serialise_text(Serialiser *serialiser,
                    const char **text); /* its size with the NUL; 0 for NULL */

/* When reading, a new array, unless the input is too short for so many items. */
void *serialiser_array(Serialiser *serialiser, size_t count, size_t size);

/* Make sure that `items` has room, which it has already when writing. */
#define SERIALISER_ROOM(serialiser, items, count)                                                  \
    ((serialiser)->out ||                                                                          \
     ((items) = serialiser_array(serialiser, (size_t)(count), sizeof *(items))) != NULL)
