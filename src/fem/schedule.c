#include "fem/schedule.h"

#include "base/lanes.h"

#include <stdint.h>

enum { CHUNK_CELLS = 8 * LANES };

/* On fewer cells threads save little, and on a busy machine they lose much by waiting for each
 * other. */
enum { THREADED_JACOBIAN_CELLS = 10000, THREADED_RESIDUAL_CELLS = 40000 };

static int chunk_end(const Mesh *mesh, int chunk) {
    const int end = (chunk + 1) * CHUNK_CELLS;
    return end < mesh->cell_count ? end : mesh->cell_count;
}

/* The first colour that no node of the chunk has yet. `taken` has a bit for each. */
static int colour_chunk(const Mesh *mesh, int chunk, uint64_t *taken) {
    const int *first = mesh_cell(mesh, chunk * CHUNK_CELLS);
    const int *end = mesh_cell(mesh, chunk_end(mesh, chunk));
    uint64_t near = 0;
    for (const int *node = first; node < end; node++)
        near |= taken[mesh->twin[*node]];
    int colour = 0;
    while (colour < COLOUR_COUNT - 1 && (near >> colour & 1U))
        colour++;
    for (const int *node = first; node < end; node++)
        taken[mesh->twin[*node]] |= (uint64_t)1 << colour;
    return colour;
}

Schedule schedule_make(Arena *arena, const Mesh *mesh) {
    const int count = (mesh->cell_count + CHUNK_CELLS - 1) / CHUNK_CELLS;
    Schedule schedule = {.chunks = NEW(arena, int, count)};
    Arena scratch = {0};
    uint64_t *taken = NEW(&scratch, uint64_t, mesh->node_count);
    int *colours = NEW(&scratch, int, count);
    arena->failed |= scratch.failed;
    if (!arena->failed) {
        for (int chunk = 0; chunk < count; chunk++)
            colours[chunk] = colour_chunk(mesh, chunk, taken);
        for (int colour = 0, placed = 0; colour < COLOUR_COUNT; colour++) {
            for (int chunk = 0; chunk < count; chunk++)
                if (colours[chunk] == colour)
                    schedule.chunks[placed++] = chunk;
            schedule.first[colour + 1] = placed;
        }
    }
    arena_release(&scratch);
    return schedule;
}

void schedule_run(const Schedule *schedule, Share share, const Mesh *mesh, const CellJob *job) {
    const long chunk_count = schedule->first[COLOUR_COUNT];
    const bool worth_threads =
        job->thread_safe &&
        mesh->cell_count >= (job->is_heavy ? THREADED_JACOBIAN_CELLS : THREADED_RESIDUAL_CELLS);
    for (int colour = 0; schedule->first[colour] < chunk_count; colour++) {
        const int threads = worth_threads && colour < COLOUR_COUNT - 1 ? share.threads : 1;
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (threads > 1)
        for (int i = schedule->first[colour]; i < schedule->first[colour + 1]; i++) {
            const int chunk = schedule->chunks[i];
            if ((long)chunk * share.team.size / chunk_count == share.team.rank)
                job->run(job->data, chunk * CHUNK_CELLS, chunk_end(mesh, chunk));
        }
    }
}
