#include "linalg/ordering.h"

#include <string.h>
#include <suitesparse/amd.h>

static bool repeats_row_above(const Sparse *matrix, int row) {
    const int *start = matrix->row_start + row;
    const int length = start[1] - start[0];
    return row > 0 && length == start[0] - start[-1] &&
           memcmp(matrix->column + start[0], matrix->column + start[-1],
                  (size_t)length * sizeof(int)) == 0;
}

/* Returns a bound on the number of neighbours of all nodes together. */
static int find_nodes(const Sparse *matrix, Ordering *ordering) {
    int entries = 0;
    ordering->nodes = 0;
    for (int i = 0; i < matrix->size; i++) {
        if (!repeats_row_above(matrix, i)) {
            ordering->first[ordering->nodes++] = i;
            entries += matrix->row_start[i + 1] - matrix->row_start[i];
        }
        ordering->node_of[i] = ordering->nodes - 1;
    }
    ordering->first[ordering->nodes] = matrix->size;
    return entries;
}

static void find_neighbours(const Sparse *matrix, Ordering *ordering) {
    int count = 0;
    for (int node = 0; node < ordering->nodes; node++) {
        const int row = ordering->first[node];
        int previous = -1;
        for (int k = matrix->row_start[row]; k < matrix->row_start[row + 1]; k++) {
            const int other = ordering->node_of[matrix->column[k]];
            ordering->neighbour[count] = other;
            count += other != previous && other != node;
            previous = other;
        }
        ordering->neighbour_start[node + 1] = count;
    }
}

bool ordering_find(const Sparse *matrix, Arena *arena, Ordering *ordering) {
    ordering->node_of = NEW(arena, int, matrix->size);
    ordering->first = NEW(arena, int, matrix->size + 1);
    if (arena->failed)
        return false;
    const int entries = find_nodes(matrix, ordering);
    ordering->neighbour_start = NEW(arena, int, ordering->nodes + 1);
    ordering->neighbour = NEW(arena, int, entries);
    ordering->order = NEW(arena, int, ordering->nodes);
    if (arena->failed)
        return false;
    find_neighbours(matrix, ordering);
    return amd_order(ordering->nodes, ordering->neighbour_start, ordering->neighbour,
                     ordering->order, NULL, NULL) >= AMD_OK;
}
