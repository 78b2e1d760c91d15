/* The way into MUMPS. It keeps state in static variables, so one thread at a time may be inside it,
 * and it calls OpenBLAS, whose threads would compete with ours and make the rounding depend on
 * their number. */
#pragma once

#include "base/error.h"

/* From OpenBLAS. Its cblas.h has them, but the system's cblas.h may be another library's. */
int openblas_get_num_threads(void);
void openblas_set_num_threads(int count);
int openblas_get_parallel(void);

/* The host's numbers of threads. */
typedef struct {
    int openmp, blas;
} HostThreads;

/* Take the lock of the process and set OpenBLAS to one thread. */
HostThreads fortran_enter(void);
void fortran_leave(HostThreads host);

/* Call before anything that may use BLAS of level 2 or 3. OpenBLAS then needs a large buffer, and
 * if there is no room for it, tries again for ever. */
Status fortran_prepare(Error *error);
