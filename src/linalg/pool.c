/* First fit, with neighbouring gaps joined. Runs grow by large pieces, so the gaps are few. */
#include "linalg/pool.h"

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum { LINE = 64, PIECES_PER_CHUNK = 256, MIN_PIECE = 1 << 16 };

/* The first line of a chunk or a gap. */
typedef struct PoolSpan {
    struct PoolSpan *next;
    size_t size;
} Span;

static size_t whole_lines(size_t bytes) {
    return bytes + -bytes % LINE;
}

static char *end_of(Span *span) {
    return (char *)span + span->size;
}

void pool_return(Pool *pool, void *block, size_t bytes) {
    Span *before = NULL;
    Span **link = &pool->gaps;
    for (; *link && (uintptr_t)*link < (uintptr_t)block; link = &before->next)
        before = *link;
    Span *gap = block;
    *gap = (Span){.next = *link, .size = whole_lines(bytes)};
    *link = gap;
    if (gap->next && end_of(gap) == (char *)gap->next)
        *gap = (Span){.next = gap->next->next, .size = gap->size + gap->next->size};
    if (before && end_of(before) == (char *)gap)
        *before = (Span){.next = gap->next, .size = before->size + gap->size};
}

static size_t alignment_for(size_t size) {
    return size >= HUGE_PAGE ? HUGE_PAGE : LINE;
}

static char *start_of(Span *chunk) {
    char *start = (char *)(chunk + 1);
    return start + -(uintptr_t)start % alignment_for(chunk->size);
}

static bool add_chunk(Pool *pool, size_t bytes) {
    const size_t size = whole_lines(bytes > pool->chunk_size ? bytes : pool->chunk_size);
    Span *chunk = malloc(sizeof *chunk + alignment_for(size) + size);
    if (!chunk)
        return false;
    *chunk = (Span){.next = pool->chunks, .size = size};
    pool->chunks = chunk;
    prefer_huge_pages(start_of(chunk), size);
    pool_return(pool, start_of(chunk), size);
    return true;
}

static void *take_from_gap(Pool *pool, size_t bytes) {
    Span **link = &pool->gaps;
    while (*link && (*link)->size < bytes)
        link = &(*link)->next;
    Span *gap = *link;
    if (!gap)
        return NULL;
    const Span rest = {.next = gap->next, .size = gap->size - bytes};
    *link = rest.size > 0 ? (Span *)((char *)gap + bytes) : rest.next;
    if (rest.size > 0)
        **link = rest;
    return gap;
}

void *pool_take(Pool *pool, size_t bytes) {
    void *block = take_from_gap(pool, whole_lines(bytes));
    return block || !add_chunk(pool, bytes) ? block : take_from_gap(pool, whole_lines(bytes));
}

void *pool_extend(Pool *pool, PoolRun *run, size_t bytes) {
    bytes = whole_lines(bytes);
    if (bytes > run->left) {
        if (run->left > 0)
            pool_return(pool, run->next, run->left);
        const size_t piece = whole_lines(pool->chunk_size / PIECES_PER_CHUNK + MIN_PIECE);
        const size_t size = bytes > piece ? bytes : piece;
        run->next = pool_take(pool, size);
        run->left = run->next ? size : 0;
        if (!run->next)
            return NULL;
    }
    run->next += bytes;
    run->left -= bytes;
    return run->next - bytes;
}

void pool_reset(Pool *pool) {
    pool->gaps = NULL;
    for (Span *chunk = pool->chunks; chunk; chunk = chunk->next)
        pool_return(pool, start_of(chunk), chunk->size);
}

void pool_free(Pool *pool) {
    while (pool->chunks) {
        Span *chunk = pool->chunks;
        pool->chunks = chunk->next;
        free(chunk);
    }
    pool->gaps = NULL;
}
