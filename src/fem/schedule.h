/* An order of cells in which threads never add to the same slot, and whose sums do not depend on
 * the number of threads. */
#pragma once

#include "fem/cell_integral.h"

enum { COLOUR_COUNT = 64 };

/* Cells come in chunks of neighbours. Chunks of one colour, except the last, share no node. */
typedef struct {
    int first[COLOUR_COUNT + 1];
    int *chunks;
} Schedule;

/* A lack of memory is reported through the arena. */
Schedule schedule_make(Arena *arena, const Mesh *mesh);

/* The cells that this process takes of a job that `size` processes share. */
typedef struct {
    int threads, rank, size;
} Share;

/* As integrate_cells. */
void schedule_run(const Schedule *schedule, Share share, const Space *space, const CellTerms *terms,
                  const Trajectory *path, double *residual, Pattern *jacobian);
