/* An order of cells in which threads never add to the same dof, and whose sums do not depend on
 * the number of threads. */
#pragma once

#include "base/team.h"
#include "mesh/mesh.h"

enum { COLOUR_COUNT = 64 };

/* Cells come in chunks of neighbours. Chunks of one colour, except the last, share no node. */
typedef struct {
    int first[COLOUR_COUNT + 1];
    int *chunks;
} Schedule;

/* A lack of memory is reported through the arena. */
Schedule schedule_make(Arena *arena, const Mesh *mesh);

/* Who does the work. Each member of the team takes a run of neighbouring cells. */
typedef struct {
    int threads;
    Team team;
} Share;

/* Work on the cells from `first` up to `end`. */
typedef struct {
    void (*run)(void *data, int first, int end);
    void *data;
    bool thread_safe;
    bool is_heavy; /* as a Jacobian is, which makes threads pay on fewer cells */
} CellJob;

void schedule_run(const Schedule *schedule, Share share, const Mesh *mesh, const CellJob *job);
