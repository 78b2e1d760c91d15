#include "pool.h"

#include "console.h"
#include "process.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    pid_t process;
    int task;
} Child;

typedef struct {
    const Pool *pool;
    Child *children;
    int child_count;
    sigset_t usual_mask;
} Crew;

static void start(Crew *crew, int task) {
    const Pool *pool = crew->pool;
    fflush(NULL);
    const pid_t process = fork();
    if (process == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM); /* if the parent is killed, save and stop */
        sigprocmask(SIG_SETMASK, &crew->usual_mask, NULL);
        _exit(pool->perform(task, pool->data));
    }
    if (process < 0)
        pool->conclude(task, 0, strerror(errno), pool->data);
    else
        crew->children[crew->child_count++] = (Child){process, task};
}

static void reap(Crew *crew) {
    for (int i = crew->child_count - 1; i >= 0; i--) {
        const Child child = crew->children[i];
        int ending = 0;
        if (waitpid(child.process, &ending, WNOHANG) != child.process)
            continue;
        crew->children[i] = crew->children[--crew->child_count];
        const char *trouble = WIFSIGNALED(ending) ? strsignal(WTERMSIG(ending)) : NULL;
        crew->pool->conclude(child.task, WEXITSTATUS(ending), trouble, crew->pool->data);
    }
}

bool pool_run(const Pool *pool) {
    Crew crew = {.pool = pool, .children = allocate((size_t)pool->width, sizeof(Child))};
    sigset_t awaited; /* blocked, so that none can slip in between a test and a wait */
    process_interrupts(&awaited);
    sigaddset(&awaited, SIGCHLD);
    sigprocmask(SIG_BLOCK, &awaited, &crew.usual_mask);
    bool interrupted = false;
    for (int next = 0;;) {
        for (; !interrupted && next < pool->task_count && crew.child_count < pool->width; next++)
            if (pool->is_wanted(next, pool->data))
                start(&crew, next);
        if (crew.child_count == 0)
            break;
        int number = SIGCHLD;
        sigwait(&awaited, &number);
        interrupted |= number != SIGCHLD;
        for (int i = 0; number != SIGCHLD && i < crew.child_count; i++)
            kill(crew.children[i].process, SIGTERM);
        reap(&crew);
    }
    sigprocmask(SIG_SETMASK, &crew.usual_mask, NULL);
    free(crew.children);
    return !interrupted;
}
