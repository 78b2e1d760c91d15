#define _DEFAULT_SOURCE /* for MAP_ANONYMOUS */
#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum { MEGABYTE = 1 << 20, PART_CAPACITY = 80 };

/* A thread takes 8 MB for its stack and may reserve 64 MB for its heap. This leaves most of the
 * memory to the solver. */
static const double BYTES_PER_THREAD = 256.0 * MEGABYTE;

static double limit_on(int resource) {
    struct rlimit limit;
    const bool limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return limited ? (double)limit.rlim_cur : INFINITY;
}

static double memory_limit(void) {
    return fmin(limit_on(RLIMIT_AS), limit_on(RLIMIT_DATA));
}

bool memory_has_room(size_t bytes) {
    void *room = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return room != MAP_FAILED && munmap(room, bytes) == 0;
}

int memory_start_threads(int wanted) {
    const double limit = wanted > 1 ? memory_limit() : INFINITY;
    if (isinf(limit))
        return wanted;
    int started = 0;
#pragma omp parallel num_threads((int)fmax(1, fmin(wanted, limit / BYTES_PER_THREAD))) reduction(+ : started)
    started++;
    return started;
}

void memory_explain(Error *error, int unknowns) {
    const Error cause = *error;
    char size[PART_CAPACITY] = "";
    if (unknowns > 0)
        (void)snprintf(size, sizeof size, " (the mesh has %d unknowns)", unknowns);
    char limit[PART_CAPACITY] = "find a machine with more memory";
    if (isfinite(memory_limit()))
        (void)snprintf(limit, sizeof limit, "raise this process's limit of %.0f MB (ulimit)",
                       memory_limit() / MEGABYTE);
    error_set(error, "%s%s; %s, or make the mesh coarser with a lower mesh.resolution",
              cause.message, size, limit);
}
