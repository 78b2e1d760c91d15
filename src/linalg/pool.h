/* Memory that one factorisation after another uses again. The factors move into the space that
 * fronts have left, so the peak is little more than the factors alone.
 *
 * Blocks start on a cache line and are not zeroed. A pool is for one thread at a time. */
#pragma once

#include <stddef.h>

/* Zero it and set `chunk_size`. */
typedef struct {
    size_t chunk_size; /* ask the system for at least this many bytes at a time */
    struct PoolSpan *chunks;
    struct PoolSpan *gaps; /* by address */
} Pool;

/* Blocks that will be read one after another, and so should lie together. It starts zeroed. */
typedef struct {
    char *next;
    size_t left;
} PoolRun;

/* `bytes` is not 0. Each gives NULL without memory. */
void *pool_take(Pool *pool, size_t bytes);
void *pool_extend(Pool *pool, PoolRun *run, size_t bytes);

/* A block may also be returned in parts that start on cache lines. */
void pool_return(Pool *pool, void *block, size_t bytes);

/* Take back every block, which ends every run. */
void pool_reset(Pool *pool);
void pool_free(Pool *pool);
