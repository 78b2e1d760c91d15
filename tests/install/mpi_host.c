/* A host with the Fortran routines of MPI, which must never get the handles of the sequential
 * MUMPS. It solves the case in its argument, and prints why that failed. */
#include <menisk.h>
#include <stdio.h>
#include <stdlib.h>

void mpi_comm_dup_(void) {
    abort();
}

void mpi_comm_rank_(void) {
    abort();
}

int main(int argc, char **argv) {
    menisk_case *keys = menisk_case_create();
    menisk_simulation *flow = NULL;
    if (argc != 2 || menisk_case_parse(keys, argv[1]) || menisk_create(keys, &flow))
        return 1;
    if (menisk_run(flow) != MENISK_OK)
        puts(menisk_message(flow));
    menisk_destroy(flow);
    menisk_case_destroy(keys);
    return 0;
}
