#include "linalg/fortran.h"

#include <cblas.h>
#include <pthread.h>

/* These are global because the state that they guard is. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int host_threads;
static _Thread_local int depth;

void fortran_enter(void) {
    if (depth++ > 0)
        return;
    pthread_mutex_lock(&lock);
    host_threads = openblas_get_num_threads();
    openblas_set_num_threads(1);
}

void fortran_leave(void) {
    if (--depth > 0)
        return;
    openblas_set_num_threads(host_threads);
    pthread_mutex_unlock(&lock);
}
