/* Disjoint sets of the numbers from 0, each known by its lowest member. */
#pragma once

#include "base/arena.h"

/* Each number alone, or NULL without memory. */
static inline int *partition_make(Arena *arena, int count) {
    int *parent = NEW(arena, int, count);
    for (int i = 0; parent && i < count; i++)
        parent[i] = i;
    return parent;
}

static inline int partition_find(int *parent, int i) {
    while (parent[i] != i) {
        parent[i] = parent[parent[i]];
        i = parent[i];
    }
    return i;
}

static inline void partition_join(int *parent, int i, int j) {
    i = partition_find(parent, i);
    j = partition_find(parent, j);
    parent[i > j ? i : j] = i > j ? j : i;
}
