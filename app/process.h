/* The program as a process: signals, processors, the clock, and its place in an MPI job. */
#pragma once

#include "menisk.h"

#include <signal.h>
#include <stdbool.h>

void process_handle_signals(void);

/* The signals that ask the program to stop. */
void process_interrupts(sigset_t *signals);

/* From now on an interrupt cancels this simulation. With NULL, as at first, it ends the program. */
void process_watch(menisk_simulation *simulation);

int process_processor_count(void);
double process_seconds(void); /* since some fixed moment */

/* Without MENISK_MPI there is one rank, and the functions below have nothing to do. */

/* Initialise MPI. A process that has done so must not fork. */
void process_join(void);

/* Whether a launcher such as mpirun started the program. */
bool process_was_launched(void);
bool process_is_first(void);

/* For every rank to call: the status of the first rank that failed. That rank's message replaces
 * the others'. */
enum { MESSAGE_CAPACITY = 8192 };
menisk_status process_agree(menisk_status status, char message[MESSAGE_CAPACITY]);

/* Finalise MPI. Every rank gets the same status. */
menisk_status process_leave(menisk_status status);
