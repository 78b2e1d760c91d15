/* Memory that is freed together. An object owns an arena and so has one clean-up path.
 *
 * A failed allocation returns NULL and sets `failed`, so a run of allocations needs one check.
 * A zeroed Arena is empty, and an Arena may be moved by assignment. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    struct ArenaBlock *newest;
    bool failed;
} Arena;

/* Zeroed, and not NULL even for a count of 0. */
void *arena_alloc(Arena *arena, size_t count, size_t size);
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
char *arena_text(Arena *arena, const char *text);
__attribute__((format(printf, 2, 3))) char *arena_format(Arena *arena, const char *format, ...);

/* An array with room for `needed` items: `items` itself, or a copy of at least twice the
 * capacity. Without memory it returns `items` and sets `failed`. */
void *arena_grow(Arena *arena, void *items, int *capacity, int needed, size_t size);

/* Free everything. The arena is then empty and may be used again. */
void arena_release(Arena *arena);

enum { HUGE_PAGE = 2 << 20 };

/* With small pages, touching a large block for the first time takes longer than filling it. */
void prefer_huge_pages(void *block, size_t bytes);

#define NEW(arena, Type, count) ((Type *)arena_alloc(arena, (size_t)(count), sizeof(Type)))
#define COPY(arena, Type, items, count)                                                            \
    ((Type *)arena_copy(arena, items, (size_t)(count), sizeof(Type)))

/* Make room for `needed` items; false without memory. */
#define RESERVE(arena, items, capacity, needed)                                                    \
    ((items) = arena_grow(arena, items, &(capacity), needed, sizeof *(items)), !(arena)->failed)
