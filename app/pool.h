/* Tasks in child processes, a few at a time, so that no task's crash can harm another. */
#pragma once

#include <stdbool.h>

typedef struct {
    int task_count, width;
    bool (*is_wanted)(int task, void *data);
    int (*perform)(int task, void *data); /* in the child; returns its exit status */
    /* In the parent, as each ends. `trouble` is NULL if the child exited, else what befell it. */
    void (*conclude)(int task, int exit_status, const char *trouble, void *data);
    void *data;
} Pool;

/* An interrupt is passed on to the children, no more are started, and the result is false.
 * The process must not have used OpenMP or MPI, which do not survive a fork. */
bool pool_run(const Pool *pool);
