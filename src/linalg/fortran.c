#include "linalg/fortran.h"

#include "base/memory.h"

#include <omp.h>
#include <pthread.h>

enum { OPENBLAS_ON_OPENMP = 2, BUFFER_MEGABYTES = 128 };

/* From BLAS. Fortran takes the lengths of its strings last. */
void dtrsm_(const char *side, const char *triangle, const char *transpose, const char *diagonal,
            const int *rows, const int *columns, const double *factor, const double *a,
            const int *a_stride, double *b, const int *b_stride, size_t, size_t, size_t, size_t);

/* These are global because the state that they guard is. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local bool has_buffer;

/* A build of OpenBLAS on OpenMP follows OpenMP's setting for this thread. Its own call would change
 * that setting, and allocate a buffer for each thread. */
static bool has_own_threads(void) {
    return openblas_get_parallel() != OPENBLAS_ON_OPENMP;
}

HostThreads fortran_enter(void) {
    pthread_mutex_lock(&lock);
    const HostThreads host = {omp_get_max_threads(), openblas_get_num_threads()};
    omp_set_num_threads(1);
    if (has_own_threads())
        openblas_set_num_threads(1);
    return host;
}

void fortran_leave(HostThreads host) {
    if (has_own_threads())
        openblas_set_num_threads(host.blas);
    omp_set_num_threads(host.openmp);
    pthread_mutex_unlock(&lock);
}

/* The smallest triangular solve makes OpenBLAS take its buffer, which it then keeps. */
Status fortran_prepare(Error *error) {
    const HostThreads host = fortran_enter();
    if (!has_buffer && memory_has_room((size_t)(BUFFER_MEGABYTES + 1) << 20U)) {
        const int size = 1;
        const double one = 1;
        double solution = 1;
        dtrsm_("L", "L", "N", "N", &size, &size, &one, &one, &size, &solution, &size, 1, 1, 1, 1);
        has_buffer = true;
    }
    fortran_leave(host);
    return has_buffer ? STATUS_OK
                      : FAIL(error, STATUS_NO_MEMORY,
                             "out of memory for the %d MB that OpenBLAS needs", BUFFER_MEGABYTES);
}
