#define _DEFAULT_SOURCE /* for madvise */
#include "base/arena.h"

#include <limits.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* One block for each allocation, so that sanitizers see every overrun. */
struct ArenaBlock {
    struct ArenaBlock *older;
    max_align_t data[];
};

void prefer_huge_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    const size_t skipped = -(uintptr_t)block % HUGE_PAGE;
    if (bytes >= skipped + HUGE_PAGE)
        (void)madvise((char *)block + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE,
                      MADV_HUGEPAGE);
#else
    (void)block, (void)bytes;
#endif
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    const bool fits = size == 0 || count <= (PTRDIFF_MAX - sizeof(struct ArenaBlock)) / size;
    struct ArenaBlock *block = fits ? calloc(1, sizeof *block + count * size) : NULL;
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    prefer_huge_pages(block->data, count * size);
    block->older = arena->newest;
    arena->newest = block;
    return block->data;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = arena_alloc(arena, count, size);
    if (copy && count > 0)
        memcpy(copy, items, count * size);
    return copy;
}

char *arena_text(Arena *arena, const char *text) {
    return arena_copy(arena, text, strlen(text) + 1, 1);
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = arena_alloc(arena, size, 1);
    if (!text)
        return NULL;
    va_start(arguments, format);
    (void)vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void *arena_grow(Arena *arena, void *items, int *capacity, int needed, size_t size) {
    if (needed <= *capacity)
        return items;
    const int doubled = *capacity < INT_MAX / 2 - 8 ? 2 * *capacity + 8 : INT_MAX;
    const int wanted = needed > doubled ? needed : doubled;
    void *larger = arena_alloc(arena, (size_t)wanted, size);
    if (!larger)
        return items;
    if (*capacity > 0)
        memcpy(larger, items, (size_t)*capacity * size);
    *capacity = wanted;
    return larger;
}

void arena_release(Arena *arena) {
    while (arena->newest) {
        struct ArenaBlock *block = arena->newest;
        arena->newest = block->older;
        free(block);
    }
    arena->failed = false;
}
