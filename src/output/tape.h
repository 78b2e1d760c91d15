/* Values to and from little-endian bytes. The same calls write and read, so that a format is
 * described once. A call that writes changes nothing but the tape. */
#pragma once

#include "base/arena.h"
#include "output/buffer.h"

typedef struct {
    Buffer *out; /* NULL when reading */
    const unsigned char *in;
    size_t left;  /* bytes still to read */
    Arena *arena; /* for what is read */
    bool broken;  /* the input or the memory ran out; calls then do nothing */
} Tape;

void tape_bytes(Tape *tape, void *bytes, size_t count);
void tape_ints(Tape *tape, int *values, size_t count);   /* 32 bits each */
void tape_reals(Tape *tape, void *values, size_t count); /* doubles, or structs of them */
void tape_size(Tape *tape, size_t *value);               /* 64 bits */
void tape_flag(Tape *tape, bool *value);                 /* as an int */
void tape_text(Tape *tape, const char **text);           /* its size with the NUL; 0 for NULL */

/* When reading, a new array, unless the input is too short for so many items. */
void *tape_array(Tape *tape, size_t count, size_t size);

/* Make sure that `items` has room, which it has already when writing. */
#define TAPE_ROOM(tape, items, count)                                                              \
    ((tape)->out || ((items) = tape_array(tape, (size_t)(count), sizeof *(items))) != NULL)
